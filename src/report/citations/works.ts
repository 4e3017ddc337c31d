// The works in a document's bibliography files.

import { basename } from "node:path";
import { parse } from "yaml";
import { VolbookError } from "../../base/errors.js";
import { announce } from "../../base/events.js";
import { once } from "../../base/memo.js";
import { isRecord } from "../../base/options.js";
import { decode, encodingOf } from "../../data/read/formats/encoding.js";
import type { LibraryOptions } from "../tree/citing.js";
import { type BibEntry, parseBibtex } from "./bibtex.js";
import { itemOf } from "./fields.js";
import { type Item, ROLES } from "./item.js";

export interface Work {
  key: string;
  /** Of its entry in the document. */
  id: string;
  /** Read when it is first asked for, so that only the faults of cited works are warned of. */
  item(): Item;
}

/** A work as a file has it. `content` tells a second copy from another work with the same key. */
type Found = Omit<Work, "id"> & { place: string; content: string };

export function textOf(path: string, content: Buffer): string {
  return decode(content, encodingOf(basename(path), content).encoding);
}

function checkedItem(given: Record<string, unknown>, place: string): Item {
  const item: Record<string, unknown> = { type: "document" };
  for (const [name, value] of Object.entries(given)) {
    if (value === null) continue;
    const isNames = (ROLES as readonly string[]).includes(name);
    const isWords = (part: unknown): boolean => typeof part !== "object" && typeof part !== "number";
    if (isNames && !(Array.isArray(value) && value.every((one) => isRecord(one) && Object.values(one).every(isWords))))
      throw new VolbookError(`${place}: ${name} must be a list of names, such as [{ "family": "Engle" }].`);
    if (/^(issued|accessed)$/.test(name)) {
      const parts = isRecord(value) ? (value["date-parts"] ?? []) : [String(value).split("-")];
      if (Array.isArray(value) || !Array.isArray(parts) || !parts.every(Array.isArray))
        throw new VolbookError(`${place}: ${name} must be a date, such as { "date-parts": [[1982, 7]] }.`);
      item[name] = isRecord(value)
        ? value
        : /^\d{4}(-\d+)*$/.test(`${value}`)
          ? { "date-parts": parts }
          : { literal: value };
    } else
      item[name] = typeof value === "number" || (Array.isArray(value) && !value.some(isRecord)) ? String(value) : value;
  }
  return item as Item;
}

function readCslJson(source: string, file: string): Found[] {
  let data: unknown;
  try {
    data = /\.json$/i.test(file) ? JSON.parse(source) : parse(source);
  } catch (error) {
    throw new VolbookError(`${file} is not CSL-JSON: ${(error as Error).message}. Export it again.`);
  }
  const list = isRecord(data) ? data.references : data;
  if (!Array.isArray(list) || !list.every(isRecord))
    throw new VolbookError(`${file} is not CSL-JSON, which is a list of works. Export it as "CSL JSON".`);
  return list.map((given, i) => {
    const place = `${file}, work ${i + 1}`;
    // Zotero's own ids are web addresses.
    const key = String((/^http/.test(`${given.id}`) && given["citation-key"]) || (given.id ?? ""));
    return { key, place, content: JSON.stringify(given), item: once(() => checkedItem(given, place)) };
  });
}

/** By key. Of two works with one key, the first holds. */
export function readWorks(options: Omit<LibraryOptions, "locale">): Map<string, Work> {
  const { bibliography, csl, lang, read, warn } = options;
  const [strings, entries] = [new Map<string, string>(), new Map<string, BibEntry>()];
  const find = (key: string): BibEntry | undefined => entries.get(key.toLowerCase());
  const found = bibliography.flatMap((path): Found[] => {
    const [source, file] = [textOf(path, read(path, "bibliography")), basename(path)];
    if (/\.(json|ya?ml)$/i.test(file)) return readCslJson(source, file);
    const parsed = parseBibtex(source, file, strings);
    if (parsed.length === 0 && /^\s*(TY {2}-|<\?xml|\[)/.test(source))
      throw new VolbookError(`${file} has no BibTeX entry. Export it as BibTeX (.bib), or as CSL JSON (.json).`);
    return parsed.map((entry) => {
      const { key, place } = entry;
      if (!find(key)) entries.set(key.toLowerCase(), entry);
      const complain = (fault: string): void => warn(place, `in ${key}, ${fault}.`);
      const item = once(() => itemOf(entry, find, { lang, forStyle: csl !== null, complain }));
      return { key, place, content: JSON.stringify([...entry.fields]), item };
    });
  });

  const works = new Map<string, Work & Found>();
  const ids = new Set<string>();
  for (const work of found) {
    const { key, place } = work;
    const first = works.get(key);
    if (!key) announce("note", { message: `${place}: this work has no key, and cannot be cited until it has one.` });
    else if (!first) {
      let id = `ref-${key.replace(/[^\w-]+/g, "-")}`;
      while (ids.has(id.toLowerCase())) id += "_";
      ids.add(id.toLowerCase());
      works.set(key, { ...work, id });
    } else if (first.content !== work.content)
      warn(place, `the key ${key} is already that of ${first.place}, which is the one cited. Rename one of them.`);
  }
  return works;
}
