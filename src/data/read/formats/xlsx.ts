import { VolbookError } from "../../../base/errors.js";
import { decode, encodingOf } from "./encoding.js";
import { type Cell, checkMemory, type Grid, LIMITS, overLimit, tooWide } from "./grid.js";
import { chooseSheet, dateText } from "./sheets.js";
import { walkXml } from "./xml.js";
import type { Archive } from "./zip.js";

const pathIn = ({ sizes }: Archive, path: string): string | undefined =>
  [...sizes.keys()].find((own) => own.toLowerCase() === path.toLowerCase());

export const isWorkbook = (archive: Archive): boolean => pathIn(archive, "xl/workbook.xml") !== undefined;

/** Gives the text of a part of the workbook, or "" where there is none. */
function partsOf(name: string, archive: Archive): (path: string) => string {
  let unpacked = 0;
  return (wanted) => {
    const path = pathIn(archive, wanted);
    if (path === undefined) return "";
    const size = archive.sizes.get(path) as number;
    unpacked += size;
    if (unpacked > LIMITS.unpackedBytes)
      throw overLimit(name, "the unpacked workbook", "unpackedBytes", "Save the sheet as CSV.");
    checkMemory(name, 2 * size, "Save the sheet as CSV.");
    const part = archive.unpack(path);
    return decode(part, encodingOf(name, part).encoding);
  };
}

function sharedStrings(name: string, xml: string): string[] {
  const strings: string[] = [];
  walkXml(name, xml, {
    open: (tag) => tag === "si" && strings.push(""),
    text(text, tag, parent) {
      if (tag === "t" && parent !== "rPh") strings[strings.length - 1] += text;
    },
  });
  return strings;
}

/** For each cell style, whether it shows a date or a time (ECMA-376, part 1, 18.8.30). */
function dateStyles(name: string, xml: string): boolean[] {
  const codes = new Map<number, string>();
  const styles: boolean[] = [];
  walkXml(name, xml, {
    open(tag, attributes, parent) {
      if (tag === "numFmt" && parent === "numFmts") codes.set(Number(attributes().numFmtId), attributes().formatCode);
      if (tag !== "xf" || parent !== "cellXfs") return;
      const id = Number(attributes().numFmtId);
      const code = codes.get(id)?.replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|general/gi, "");
      const builtIn =
        (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 58 && id !== 48 && id !== 49);
      styles.push(code === undefined ? builtIn : /[dmyh]/i.test(code));
    },
  });
  return styles;
}

function columnIndex(reference: string): number {
  let index = 0;
  for (let i = 0; reference.charCodeAt(i) >= 65; i++) index = 26 * index + reference.charCodeAt(i) - 64;
  return index - 1;
}

function sheetGrid(name: string, xml: string, strings: string[], isDate: boolean[], from1904: boolean): Grid {
  const scan: Grid["scan"] = (visit) => {
    let cells: Cell[] = [];
    let line = 0;
    let cell: Record<string, string> = {};
    let content = "";
    let formula = false;
    const value = (): Cell => {
      if (content === "") return formula && cell.t !== "str" ? "a formula that was never calculated" : "";
      if (cell.t === "s") return strings[Number(content)] ?? "#REF!";
      if (cell.t === "b") return content === "1" ? "TRUE" : "FALSE";
      if (cell.t && cell.t !== "n") return content;
      return isDate[Number(cell.s ?? 0)] ? dateText(Number(content), from1904) : Number(content);
    };
    walkXml(name, xml, {
      open(tag, attributes) {
        if (tag === "row") [cells, line] = [[], Number(attributes().r) || line + 1];
        else if (tag === "c") [cell, content, formula] = [attributes(), "", false];
        else if (tag === "f") formula = true;
      },
      text(text, tag, parent) {
        if (tag === "v" || (tag === "t" && parent !== "rPh")) content += text;
      },
      close(tag) {
        if (tag === "row") return visit(cells, line);
        // Formatting often runs to the sheet's edge in cells that hold nothing.
        if (tag !== "c" || (cell.r && value() === "")) return true;
        const index = cell.r ? columnIndex(cell.r) : cells.length;
        if (index >= LIMITS.columns) throw tooWide(name);
        while (cells.length < index) cells.push("");
        cells[index] = value();
        return true;
      },
    });
  };
  return { name, lineWord: "row", from1904, notes: [], scan };
}

/** One sheet of an xlsx workbook as a grid. */
export function xlsxGrid(name: string, archive: Archive, wanted?: string | number): Grid {
  const part = partsOf(name, archive);
  const targets = new Map<string, string>();
  walkXml(name, part("xl/_rels/workbook.xml.rels"), {
    open: (tag, attributes) => tag === "Relationship" && targets.set(attributes().Id, attributes().Target),
  });
  const sheets: { title: string; path: string; hidden: boolean }[] = [];
  let from1904 = false;
  walkXml(name, part("xl/workbook.xml"), {
    open(tag, attributes) {
      if (tag === "workbookPr") from1904 = ["1", "true"].includes(attributes().date1904);
      if (tag !== "sheet") return;
      const { name: title = "", state = "visible", ...rest } = attributes();
      const target = targets.get(Object.entries(rest).find(([key]) => key.endsWith(":id"))?.[1] ?? "") ?? "";
      sheets.push({
        title,
        path: target.startsWith("/") ? target.slice(1) : `xl/${target}`,
        hidden: state !== "visible",
      });
    },
  });
  if (sheets.length === 0) {
    throw new VolbookError(`${name} is a workbook with no sheets. Save or download it again.`);
  }
  const strings = sharedStrings(name, part("xl/sharedStrings.xml"));
  const isDate = dateStyles(name, part("xl/styles.xml"));
  const all = sheets.map(({ title, path, hidden }) => ({
    title,
    hidden,
    open: () => sheetGrid(name, part(path), strings, isDate, from1904),
  }));
  return chooseSheet(name, all, wanted);
}
