import { readdirSync, readFileSync, readlinkSync } from "node:fs";
import { join } from "node:path";
import { executeNotebook } from "../../src/notebook/executor/execute.js";
import { readNotebook } from "../../src/notebook/formats/read.js";
import { folderWith } from "../support/folders.js";
import { dated, garchSample } from "../support/samples.js";

export const cell = (code) => `\`\`\`{ts}\n${code}\n\`\`\`\n`;
export const cells = (...codes) => codes.map(cell).join("");

/** One thread checks the types of them all. */
export const runIn = (folder, options = {}) =>
  executeNotebook(readNotebook(join(folder, "n.md")), { again: true, ...options });

export const run = (text, options = {}, files = {}) =>
  runIn(folderWith({ "n.md": text, ...files }), { cache: false, ...options });

/** The plain text that each code cell put out. */
export const texts = (executed) =>
  executed.cells
    .filter(({ type }) => type === "code")
    .map(({ outputs }) => outputs.map((output) => output.text ?? output.evalue ?? output.data["text/plain"]).join("|"));

/** The error that a promise is rejected with, without the folder in its message. */
export const failure = (promise) =>
  promise.then(
    () => Promise.reject(new Error("it did not fail")),
    (error) => Object.assign(error, { message: error.message.replace(/\S*volbook-test-\w+[\\/]/g, "") }),
  );

/** The ids of live processes that work in a folder. */
export const processesIn = (folder) =>
  readdirSync("/proc").filter((id) => {
    try {
      return (
        /^\d+$/.test(id) && readlinkSync(`/proc/${id}/cwd`) === folder && readFileSync(`/proc/${id}/cmdline`).length > 0
      );
    } catch {
      return false;
    }
  });

/** For `vi.waitFor`: long enough for a busy machine. */
export const PATIENCE = { timeout: 30_000, interval: 50 };

/** A CSV file of prices whose returns follow a GARCH process. */
export function madeUpPrices(n) {
  const { dates, values } = dated(garchSample(n).returns);
  const prices = [100];
  for (const value of values) prices.push(prices.at(-1) * Math.exp(value / 100));
  return `date,close\n${dates.map((date, t) => `${date},${prices[t]}\n`).join("")}`;
}
