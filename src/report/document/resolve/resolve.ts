// Fills in what had to wait for the whole document: references, citations, footnotes, links and the check of formulas.
import type { BibliographyEntry, Block } from "../../tree/blocks.js";
import type { Citation, Library } from "../../tree/citing.js";
import type { CitedWork, Inline } from "../../tree/inlines.js";
import { joined, nodesIn } from "../../tree/walk.js";
import type { Context } from "../context.js";
import { kindOf, type Target } from "../labels.js";
import { spansIn } from "../markdown/tables.js";
import { setTex, texOf } from "../tex.js";
import { labelIn, refer, referByNumber, referInTex, unknown } from "./references.js";
import type { Holder } from "./tidy.js";

/** All nodes in the order of reading, with the text of each footnote at its first mark. */
export function inOrder(parts: unknown, context: Context): { node: Block | Inline; note: Block[] | null }[] {
  const seen = new Set<Block[]>();
  // A layout's slot may hold nodes of the front matter.
  return [...new Set(nodesIn(parts))].flatMap((node) => {
    const pending = context.pending.get(node);
    const note = pending?.kind === "footnote" && !seen.has(pending.blocks) ? pending.blocks : null;
    if (note) seen.add(note);
    const within = nodesIn(note ?? (pending?.kind === "mention" ? pending.works : null));
    return [{ node, note: null }, ...within.map((inner) => ({ node: inner, note }))];
  });
}

/** The works that `nocite` lists though the text does not cite them. */
function uncited(library: Library, context: Context): string[] {
  const written = context.header.list("nocite").join(" ");
  const keys = [...written.matchAll(/@(?:\{([^{}]+)\}|([^\s,;\]]+))/g)].map(([, braced, key]) => braced ?? key);
  if (written && keys.length === 0)
    context.header.refuse("nocite", 'List keys, as in "@engle1982, @box1970", or "@*" for all.');
  for (const key of keys)
    if (key !== "*" && !library.keys.has(key)) unknown(key, context.header.placeOf("nocite", key), context, false);
  return keys.includes("*") ? [...library.keys] : keys.filter((key) => library.keys.has(key));
}

/** `found` is from `inOrder`, and numbered. */
export function resolveMentions(found: ReturnType<typeof inOrder>, library: Library, context: Context) {
  const footnotes: Block[][] = [];
  const cited: { citation: Citation; node: Inline & { type: "citation" } }[] = [];
  /** What has no number is referred to by its title, which is copied once its own mentions are set. */
  const last: (() => void)[] = [];

  const targetsOf = (key: string): Target[] | undefined => {
    const targets = kindOf(labelIn(key)) && context.labels.targets.get(labelIn(key));
    return targets?.length ? targets : undefined;
  };
  const mention = (holder: Holder, works: CitedWork[], inPlace: boolean, note: number, place: string): void => {
    const known = works.filter(({ key }) => !targetsOf(key) && library.keys.has(key));
    const others = works.filter((work) => !known.includes(work));
    const citation: Inline[] = [];
    if (known.length > 0) {
      const node = { type: "citation" as const, works: known, children: [] };
      const own = library.usesNotes && !inPlace ? footnotes.push([]) : 0;
      cited.push({ citation: { works: known, note: own || note, inPlace }, node });
      citation.push(node, ...(own ? [{ type: "footnote" as const, number: own, repeated: false }] : []));
    }
    const set = (): void => {
      const runs = others.map((work) => {
        const targets = targetsOf(work.key);
        return targets ? refer(targets, work, context) : [unknown(work.key, place, context)];
      });
      holder.children = joined(
        [joined(runs, ", "), citation].filter((run) => run.length > 0),
        " ",
      );
    };
    set();
    if (others.some(({ key }) => targetsOf(key)?.[0].number === "")) last.push(set);
  };

  for (const { node, note } of found) {
    const pending = context.pending.get(node);
    if (!pending) continue;
    const [holder, place] = [node as Holder, context.origins.get(node)?.place as string];
    if (pending.kind === "number") holder.children = referByNumber(pending.label, pending.brackets, place, context);
    else if (pending.kind === "mention")
      mention(holder, pending.works, !!note || !!pending.inPlace, note ? footnotes.indexOf(note) + 1 : 0, place);
    else {
      const earlier = footnotes.indexOf(pending.blocks) + 1;
      holder.children = [
        { type: "footnote", number: earlier || footnotes.push(pending.blocks), repeated: earlier > 0 },
      ];
    }
  }

  const { citations, entries } = library.cite(
    cited.map(({ citation }) => citation),
    uncited(library, context),
  );
  for (const [i, { citation, node }] of cited.entries()) {
    node.children = citations[i].text;
    if (library.usesNotes && !citation.inPlace)
      footnotes[citation.note - 1].push({ type: "paragraph", children: citations[i].note ?? [] });
  }
  for (const set of last) set();
  return { footnotes, entries };
}

/** Points each `[link](#label)` at the id that the label came to have. */
export function resolveLinks(nodes: (Block | Inline)[], entries: BibliographyEntry[], context: Context): void {
  const ids = new Set([...nodes, ...entries].flatMap((node) => ("id" in node ? node.id : [])));
  const markup = nodes.flatMap((node) => (node.type === "raw" ? node.text : [])).join();
  for (const node of nodes) {
    const place = context.origins.get(node)?.place;
    if (node.type !== "link" || !node.url.startsWith("#") || !place) continue;
    const name = node.url.slice(1);
    const slug = name.normalize("NFD").replace(/\p{M}/gu, "");
    const id =
      context.labels.targets.get(name)?.[0]?.id ?? entries.find(({ key }) => name === `ref-${key}`)?.id ?? slug;
    if (ids.has(id) || context.labels.targets.has(name)) node.url = `#${id}`;
    else if (name && !markup.includes(name))
      context.warn(place, `the link to #${name} leads nowhere. Check its spelling.`);
  }
}

/** A formula that cannot be set is a warning, and its source takes its place. */
export function checkFormulas(nodes: (Block | Inline)[], context: Context): void {
  for (const node of nodes) {
    const place = context.origins.get(node)?.place ?? "The bibliography";
    const fails = (tex: string, display: boolean, shown = tex): boolean => {
      const set = setTex(tex, display, context.macros.bodies);
      if (set instanceof Error)
        context.warn(place, `a formula cannot be set (${set.message}). Check its TeX: ${shown.trim()}`);
      return set instanceof Error;
    };
    if (node.type === "math") {
      referInTex(node, place, context);
      if (fails(node.tex, false)) Object.assign(node, { type: "unresolved", text: node.tex });
    } else if (node.type === "equation") {
      for (const row of node.rows) referInTex(row, place, context);
      const text = node.rows.map(({ tex }) => tex).join(" \\\\ ");
      if (fails(texOf(node), true, text))
        Object.assign(node, { type: "paragraph", children: [{ type: "unresolved", text }] });
    } else if (node.type === "table") {
      for (const tex of spansIn(node.table, "tex")) fails(tex, false);
      for (const tex of node.table.equations ?? []) fails(tex, true);
    }
  }
}
