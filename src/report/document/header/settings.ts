import { dirname, resolve } from "node:path";
import { UsageError } from "../../../base/errors.js";
import { oneOf } from "../../../base/options.js";
import type { Notebook } from "../../../notebook/types.js";
import { LANGS } from "../../../present/typeset/language.js";
import { PAPERS, type Settings, type StyleOptions, THEMES } from "../../tree/settings.js";
import { Header } from "./header.js";

/** Now, or the moment that SOURCE_DATE_EPOCH fixes. */
export function buildTime(): Date {
  const epoch = process.env.SOURCE_DATE_EPOCH;
  if (!epoch) return new Date();
  if (/^\d{1,11}$/.test(epoch)) return new Date(Number(epoch) * 1000);
  throw new UsageError(`SOURCE_DATE_EPOCH cannot be "${epoch}". Set it to whole seconds since 1970, or unset it.`);
}

export function settingsOf(notebook: Notebook, options: StyleOptions, header = new Header(notebook)): Settings {
  const paths = (key: string): string[] => header.list(key).map((file) => resolve(dirname(notebook.path), file));
  const choice = <T extends string>(key: string, option: T | undefined, choices: readonly T[]): T => {
    const given = header.get(key);
    if (option !== undefined) return oneOf(key, option, choices);
    // A region, as in en-GB, changes only the citations.
    const value = String(given || choices[0]).replace(/-\w\w$/, "");
    const found = choices.find((name) => name === value.trim().toLowerCase());
    const cure = `Use one of: ${choices.join(", ")}.`;
    if (!found && header.pathOf(key).length === 1) header.refuse(key, cure);
    // Under `format` it is likely to be meant for Quarto, as its themes are.
    if (!found) header.warn(key, `the ${key} ${JSON.stringify(given)} has no effect in volbook. ${cure}`);
    return found ?? choices[0];
  };

  const theme = choice("theme", options.theme, THEMES);
  const [css, [layout = null]] = [paths("css"), paths("layout")];
  return {
    theme,
    lang: choice("lang", options.lang, LANGS),
    locale: options.lang ?? (header.words("lang") || "en"),
    paper: choice("papersize", options.paper, PAPERS),
    css: options.css?.map((file) => resolve(file)) ?? css,
    layout: options.layout ? resolve(options.layout) : layout,
    bibliography: paths("bibliography"),
    csl: paths("csl")[0] ?? null,
    fontSize: header.number("fontsize", 6, 24, "pt") ?? null,
    lineSpacing: header.number("linestretch", 0.8, 3) ?? null,
    toc: header.flag(header.named("toc", "table-of-contents")) ?? theme === "thesis",
    tocDepth: header.number("toc-depth", 1, 6) ?? 2,
    lof: header.flag("lof") ?? theme === "thesis",
    lot: header.flag("lot") ?? theme === "thesis",
    numberSections: header.flag("number-sections") ?? theme !== "brief",
    numberDepth: header.number("number-depth", 0, 6) ?? 3,
  };
}
