import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { fromBundle } from "../../src/present/bundle.js";
import { scratch } from "../support/cli.js";
import { command } from "../support/command.js";

const ENTITIES = { "&lt;": "<", "&gt;": ">", "&quot;": '"', "&amp;": "&" };

/** What a reader sees of a page, outside its figures. */
export const visible = (html) =>
  html
    .replace(/<(script|style|svg)\b.*?<\/\1>/gs, "")
    .replace(/<[^>]*>/g, "")
    .replace(/&\w+;/g, (entity) => ENTITIES[entity] ?? " ")
    .replace(/\s+/g, " ");

/** Runs a command that must succeed with no unknown reference or citation, and gives its text and its tables by label. */
export async function rendered(...args) {
  const folder = scratch();
  const [page, notebook] = ["out.html", "out.ipynb"].map((name) => join(folder, name));
  const { status, stderr } = await command([...args, "-o", page, "-o", notebook, "--strict", "--no-cache"]);
  expect(status, stderr).toBe(0);
  const html = readFileSync(page, "utf8");
  const text = visible(html);
  expect(text).not.toMatch(/NaN|undefined|Infinity|\[object|\{[Ff]or|\{ts\}/);
  const { cells } = JSON.parse(readFileSync(notebook, "utf8"));
  const shown = cells.flatMap(({ source, outputs = [] }) =>
    outputs.map(({ data = {} }) => ({
      label: /^\/\/\| label: (.*)/m.exec([source].flat().join(""))?.[1],
      ...fromBundle(data),
    })),
  );
  const output = (label) => shown.find((value) => value.kind && value.label === label);
  const findings = shown.find((value) => value.findings)?.findings;
  return { html, text, stderr, output, findings, bytes: statSync(page).size };
}

export function writeCsv(columns, dates) {
  const path = join(scratch(), "data.csv");
  const length = Math.max(...Object.values(columns).map((values) => values.length));
  const rows = Array.from({ length }, (_, t) => [
    ...(dates ? [dates[t]] : []),
    ...Object.values(columns).map((values) => values[t] ?? ""),
  ]);
  writeFileSync(
    path,
    [[...(dates ? ["date"] : []), ...Object.keys(columns)], ...rows].map((row) => row.join(",")).join("\n"),
  );
  return path;
}
