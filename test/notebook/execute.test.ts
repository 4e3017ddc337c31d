import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { UsageError, VolbookError } from "../../src/base/errors.js";
import { listen } from "../../src/base/events.js";
import { folderWith } from "../support/folders.js";
import { cell, cells, failure, run, runIn, texts } from "./support.js";

describe("cells mean what they would in one module", () => {
  // Each case is some cells, then what the last of them shows.
  const cases = {
    "a function sees a later assignment": ["let n = 1; function get() { return n; }", "n = 5", "get()", "5"],
    "a function sees a later declaration": [
      "const d = 1; const twice = () => 2 * d;",
      "const d = 21;",
      "twice()",
      "42",
    ],
    "a name may change its type": ["const v = 1;", 'const v = "ab";', "v.toUpperCase()", "AB"],
    "shorthand properties": ["const a = 1, b = 2;", "({ a, b: a, c: { b } })", "{ a: 1, b: 1, c: { b: 2 } }"],
    destructuring: [
      "const { a, b: [x, , y = a], z = 7, ...rest } = { a: 1, b: [2, 3], z: undefined, q: 4 }",
      "let p, q; ({ p = 8, q } = { p: undefined, q: rest.q }); const { a: renamed } = { a };",
      "[renamed, x, y, z, p, q].join()",
      "1,2,1,7,8,4",
    ],
    shadowing: [
      "const s = 1;",
      "const out = []; { const s = 2; out.push(s); } for (const s of [3]) out.push(s); try { throw 4; } catch (s) { out.push(s); }",
      "[...out, ((s) => s)(5), (({ s }) => s)({ s: 6 }), { s() { return 7; } }.s(), typeof (function s() { return s; })(), s].join()",
      "2,3,4,5,6,7,function,1",
    ],
    "var in blocks and loops": [
      "for (var i = 0; i < 3; i++) { var last = i; }\nfor (var k of [9]) {}",
      "[i, last, k].join()",
      "3,2,9",
    ],
    "a function before its declaration": ["const early = late();\nfunction late() { return 3; }", "early", "3"],
    "classes, enums and types": [
      "interface P { x: number }\nenum E { A = 2, B }\nexport class C { static one = new C(1); constructor(public x: number) {} }",
      "const point: P = new C(E.B);\n[point instanceof C, point.x, C.one.x].join()",
      "true,3,1",
    ],
    "no semicolons": ["const f = (x) => x + 1\nlet w = 1\nf(1)\nw++\nconst [u] = [w]\nu", "2"],
    await: ["let sum = await Promise.resolve(1);\nfor await (const x of [2, 3]) sum += x;\nPromise.resolve(sum)", "6"],
    "a global's name": [
      "const performance = 3, JSON = 4;",
      "performance + JSON + typeof globalThis.JSON.parse",
      "7function",
    ],
    "an assignment or null shows nothing": ["let quiet = 1;", "quiet = 2", "null", ""],
    "one realm with the library": [
      'import { VolbookError, readReturns, type Series } from "volbook";\nimport * as all from "volbook";',
      'let caught; try { readReturns("none.csv"); } catch (error) { caught = error; }',
      '[caught instanceof VolbookError, caught instanceof Error, all === (await import("volbook"))].join()',
      "true,true,true",
    ],
    "a timer prints in the cell that set it": [
      'const fired = new Promise((done) => setTimeout(() => done(console.log("late")), 300));',
      'await fired; "own"',
      "own",
    ],
    "a parameter that a fit lacks may be asked for": [
      'const g = all.fit(readReturns(all.examplePath(), { from: "2018" })[0]); const own = { params: {} as any };',
      "[g.params.gamma1 ?? 0, typeof g.params.shape, g.params.shape > 4, 2 * g.params.skew || 1, g.params.skew?.toFixed(), own.params.k + 1].join()",
      "0,undefined,false,1,,NaN",
    ],
    "but not computed with": [
      "const why = (f) => { try { return f(); } catch (error) { return error.message; } };",
      '[...new Set([() => g.params.alpha + g.params.beta1, () => Math.sqrt([g][0].params["alpha"]), () => (g.params.alpha as number).toFixed()].map(why))].join()',
      'GARCH(1,1) has no parameter "alpha". Its parameters are: mu, omega, alpha1, beta1.',
    ],
    "printing and displaying keep their order": [
      'console.log("a"); display(1, "b"); console.error("c"); 2',
      "a\n|1|b|c\n|2",
    ],
  };
  let shown = [];
  beforeAll(async () => {
    shown = texts(await run(cells(...Object.values(cases).flatMap((steps) => steps.slice(0, -1)))));
  });
  let index = -1;
  for (const [name, steps] of Object.entries(cases)) {
    index += steps.length - 1;
    const at = index;
    test(name, () => expect(shown[at]).toBe(steps.at(-1)));
  }
});

test("parameters, inline expressions, displays and events", async () => {
  const heard = [];
  const stops = ["note", "seed", "progress"].map((event) => listen(event, (detail) => heard.push(detail)));
  const executed = await run(
    `---
title: "To \`{ts} n\`"
params: { n: 1, column: a, model: gjr, files: [], label: "\`{ts} never\`" }
---
${cell("let n = params.n;\nconst model: import('volbook').ModelName = params.model;")}
First \`{ts} n\`, \`{ts} n / 8\`, \`{ts} "*" + params.column\` and \`{ts} [{ tex: "x" }, "y"]\`.
${cell(`//| tbl-cap: Now \`{ts} n\`
import { channel } from "node:diagnostics_channel";
channel("volbook:note").publish({ message: "a note" });
channel("volbook:progress").publish({ task: "work", done: 1, total: 2 });
for (const seed of [7, 7]) channel("volbook:seed").publish({ seed });
n++;
[{ kind: "table", columns: [{ heading: "h" }], rows: [[n]] }, { mark: "point", data: { values: [{ x: 1 }] } }]`)}
${cell("//| eval: false\nnonsense(")}
${cell('//| error: true\nthrow new RangeError("shown")')}
${cell("n = 9")}`,
    { params: { n: 2, column: 2020 } },
  );
  for (const stop of stops) stop();

  expect(executed.params).toMatchObject({ n: 2, column: "2020", model: "gjr" });
  expect(Object.values(executed.cells[1].inline)).toEqual(["2", { value: 0.25 }, "*2020", [{ tex: "x" }, "y"]]);
  expect(executed.cells[2].inline).toEqual({ n: "3" });
  expect(executed.inline).toEqual({ n: "9" });
  const [table, figure] = executed.cells[2].outputs;
  expect([table.output_type, figure.output_type]).toEqual(["display_data", "execute_result"]);
  expect(table.data["text/html"]).toContain("<table");
  expect(figure.data["image/svg+xml"]).toContain("<svg");
  expect(texts(executed).slice(2)).toEqual(["", "shown", ""]);
  expect(executed.seeds).toEqual([7]);
  expect(heard).toEqual(
    expect.arrayContaining([
      { message: "a note" },
      { seed: 7 },
      { task: "work", done: 1, total: 2 },
      { task: "n.md, cell 2 of 4", done: 1, total: 4 },
    ]),
  );
});

test("modules of every kind load, and every file that is read is an input", async () => {
  const files = {
    "study/n.md": cells(
      `import { createReadStream, readFileSync, writeFileSync } from "node:fs";
import { open, readFile } from "node:fs/promises";
import { readReturns } from "volbook";
import { compile } from "vega-lite";
import { half } from "./lib/half";
import { two } from "../two.js";
import type { Pair } from "./types.ts";
import settings from "./settings.json";
import { name } from "modern";
import { old } from "./old.cjs";`,
      `readFileSync("a.txt"); await readFile("b.txt"); await (await open("c.txt")).close();
for await (const chunk of createReadStream("d.txt")) {}
writeFileSync("made.txt", "x"); readFileSync("made.txt");
const pair: Pair = [half(two), settings.k];
const vega = await import("vega");
[...pair, name, old, typeof compile, typeof vega.parse, readReturns("p.csv")[0].values.length].join()`,
    ),
    "study/lib/half.ts":
      'import { display } from "volbook";\nexport const half = (x: number): number => (display("in"), x / 2);',
    "two.ts": "export const two: number = 2;",
    "study/types.ts": "export type Pair = [number, number];",
    "study/settings.json": '{ "k": 5 }',
    "study/old.cjs": "exports.old = 'old';",
    "study/node_modules/modern/package.json": '{ "type": "module", "exports": { "import": "./m.js" } }',
    "study/node_modules/modern/m.js": 'export const name = await Promise.resolve("modern");',
    "study/p.csv": "date,close\n2020-01-01,100\n2020-01-02,101\n2020-01-03,99\n2020-01-06,102\n",
    ...Object.fromEntries(["a", "b", "c", "d"].map((name) => [`study/${name}.txt`, name])),
  };
  const folder = folderWith(files);
  const executed = await runIn(`${folder}/study`, { cache: false });
  expect(texts(executed)[1]).toBe("in|1,5,modern,old,function,function,3");
  const named = (role) => executed.inputs.filter((input) => input.role === role).map(({ path }) => basename(path));
  expect(named("data")).toEqual(["a.txt", "b.txt", "c.txt", "d.txt", "p.csv"]);
  expect(named("module")).toEqual(["half.ts", "old.cjs", "settings.json", "types.ts", "two.ts"]);
  for (const { path, sha256 } of executed.inputs) {
    expect(sha256).toBe(createHash("sha256").update(files[relative(folder, path)]).digest("hex"));
  }
});

describe("a failure names the notebook, the line and the cause", () => {
  test("through types, comments, another cell and a module", async () => {
    const text = `Prose\n${cells(
      '//| echo: false\nimport { deep } from "./m";\ninterface A {\n  a: number;\n}\n\nconst f = (a: A) =>\n  deep(a);',
      "// a comment\nconst list = [\n  1,\n  f(null),\n];",
    )}`;
    const module = "type T = any;\n\nexport function deep(x: T) {\n  return x.a;\n}";
    expect((await failure(run(text, {}, { "m.ts": module }))).message).toBe(
      [
        "m.ts, line 4: TypeError: Cannot read properties of null (reading 'a')",
        "  called from n.md, line 10",
        "  called from n.md, line 16",
      ].join("\n"),
    );
  });

  test("a wrong type, here of a parameter, even while an earlier cell loops", async () => {
    const text = `---\nparams: { n: 1 }\n---\n${cells("for (;;);", "1;\nparams.n.toUpperCase()")}`;
    expect((await failure(run(text))).message).toBe(
      "n.md, line 9: TypeError: Property 'toUpperCase' does not exist on type 'number'.\n    params.n.toUpperCase()",
    );
  });

  test("a wrong type, by the latest of several declarations of a name", async () => {
    const text = cells('const v = "a";', "v.length", "const v = 1;", "v.toFixed()", "v.length", "const v = [];");
    expect((await failure(run(text))).message).toMatch(
      /^n\.md, line 14: TypeError: .*'length' does not exist on type '1'/,
    );
  });

  test("a wrong type, unless the header turns the check off, which the cache does not forget", async () => {
    const text = cell('const n: number = "a"; n');
    const folder = folderWith({ "n.md": `---\nexecute: { types: false }\n---\n${text}` });
    expect(texts(await runIn(folder))).toEqual(["a"]);
    writeFileSync(join(folder, "n.md"), text);
    expect((await failure(runIn(folder))).message).toMatch(/^n\.md, line 2: TypeError: Type 'string'/);
  });

  test("the library's message stands alone, and a wrong option stays a UsageError", async () => {
    const error = await failure(
      run(cell('import { readReturns } from "volbook";\nreadReturns("x.csv", { colum: 1 } as {})')),
    );
    expect(error).toBeInstanceOf(UsageError);
    expect(error.message).toMatch(/^n\.md, line 3: readReturns has no option "colum"\.[^\n]*$/);
  });

  test("an inline expression that gives NaN", async () => {
    const error = await failure(run("One\n\ntwo `{ts} 0 / 0`"));
    expect(error).toBeInstanceOf(VolbookError);
    expect(error.message).toMatch(/^n\.md, line 3: The inline expression gave NaN/);
  });

  test("a misspelt or mistyped parameter", async () => {
    const text = "---\nparams: { n: 1 }\n---\n";
    expect((await failure(run(text, { params: { m: 1 } }))).message).toBe(
      'n.md has no parameter "m". Its parameters are: n.',
    );
    await expect(run(text, { params: { n: "x" } })).rejects.toThrow(UsageError);
  });
});
