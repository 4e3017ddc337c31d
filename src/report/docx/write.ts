// A document as a Word file.
import type { Float } from "../tree/blocks.js";
import type { Entry, Front, FrontList, Writer } from "../tree/document.js";
import type { Inline } from "../tree/inlines.js";
import { joined, nodesIn, plain } from "../tree/walk.js";
import { pageOf, sizedLogo } from "../writing/pictures.js";
import { blocksToWord, headingToWord, namedLine, PAGE_BREAK } from "./blocks.js";
import { pictureToWord } from "./drawings.js";
import { Parts, sequenceName } from "./parts.js";
import { type Place, runsOf } from "./runs.js";
import { FIELD_END, field, fieldOpening, type Layout, paragraph, TAB, tag, textRun } from "./xml.js";

function titleOf(front: Front, place: Place, hasPage: boolean): string {
  const { title, subtitle, authors, institutions, date, titlePage: page } = front;
  const lines = (style: string, all: (Inline[] | undefined)[]): [Layout, string][] =>
    all.flatMap((nodes) => (nodes?.length ? [[{ style }, runsOf(nodes, place)]] : []));
  const names = (): [Layout, string][] => [...lines("Title", [title]), ...lines("Subtitle", [subtitle])];
  /** Each group has so many points above it. */
  const spaced = (groups: [number, [Layout, string][]][]): string =>
    groups
      .flatMap(([before, group]) =>
        group.map(([layout, runs], i) => paragraph(i === 0 ? { ...layout, before } : layout, runs)),
      )
      .join("");
  if (!page) {
    return spaced([
      [hasPage ? 170 : 0, names()],
      [8, lines("Author", [...authors, ...institutions, date])],
    ]);
  }
  const logo = page.logo && sizedLogo(page.logo);
  const when = joined(
    [page.place, date].filter((part) => part.length > 0),
    ", ",
  );
  return spaced([
    [10, lines("Subtitle", [...institutions, page.faculty, page.department])],
    [25, logo ? [[{ style: "Figure" }, pictureToWord(logo, place.room, place.parts)]] : []],
    [logo ? 50 : 120, names()],
    [40, lines("Author", [page.kind, ...authors])],
    [
      55,
      lines(
        "Author",
        page.details.map(({ name, value }) => [...name, plain(": "), ...value]),
      ),
    ],
    [40, lines("Author", [when])],
  ]);
}

/** A field that holds its lines as they are now, and that Word can gather anew. */
function gathered(
  code: string,
  entries: Entry[],
  line: (entry: Entry) => [style: string, label: string],
  place: Place,
): string {
  const lines = entries.map((entry, i) => {
    const [[style, label], anchor] = [line(entry), place.parts.bookmarkOf(entry.id)];
    const link = tag(
      "w:hyperlink",
      { anchor },
      label,
      runsOf(entry.children, place),
      TAB,
      field(`PAGEREF ${anchor} \\h`, ""),
    );
    return paragraph({ style }, i === 0 ? fieldOpening(code) : "", link, i === entries.length - 1 ? FIELD_END : "");
  });
  return lines.join("");
}

function listToWord(list: FrontList, place: Place): string {
  const heading = headingToWord(list.heading, place);
  if (list.kind === "abbreviations")
    return heading + list.entries.map(({ short, long }) => namedLine([plain(short)], long, 80, place)).join("");
  const { opening, body } = place.parts.document;
  const { name } = nodesIn([opening, body]).find((node) => node.type === "float" && node.kind === list.kind) as Float;
  const line = ({ number }: Entry): [string, string] => ["TableOfFigures", textRun(`${name}\u00a0${number}: `)];
  return heading + gathered(`TOC \\h \\z \\c "${sequenceName(name)}"`, list.entries, line, place);
}

export const writeDocx: Writer = async (document, host) => {
  const { front, contents, settings, lists } = document;
  const parts = new Parts(document, host);
  const place: Place = {
    parts,
    room: pageOf(settings).text,
    layout: { style: "BodyText" },
    look: {},
    blocks: blocksToWord,
  };
  const hasTitlePage = front.titlePage !== null || (settings.theme === "thesis" && front.title.length > 0);
  const title = (nodes: Inline[]): string => paragraph({ style: "TOCHeading" }, runsOf(nodes, place));
  const listed = settings.toc ? contents.entries.filter(({ level }) => level <= settings.tocDepth) : [];
  const line = ({ level, number }: Entry): [string, string] => [
    `Toc${Math.min(level, 6)}`,
    number && textRun(number) + TAB,
  ];
  const pages = [
    [titleOf(front, place, hasTitlePage)],
    [
      ...front.sections.map((section) => title(section.title) + blocksToWord(section.blocks, place)),
      front.keywords.length > 0 ? paragraph(place.layout, runsOf(front.keywords, place)) : "",
      blocksToWord(document.opening, place),
    ],
    [
      listed.length > 0
        ? title(contents.title) + gathered(`TOC \\o "1-${settings.tocDepth}" \\h \\z`, listed, line, place)
        : "",
      ...lists.map((list) => listToWord(list, place)),
    ],
    [blocksToWord(document.body, place)],
  ];
  const body = pages.flatMap((page) => page.join("") || []).join(hasTitlePage ? PAGE_BREAK : "");
  const hasContents = listed.length > 0 || lists.some(({ kind }) => kind !== "abbreviations");
  return new Map([[host.path, await parts.zipped(body, { hasTitlePage, hasContents })]]);
};
