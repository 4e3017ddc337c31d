import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { CLI, volbook } from "../support/cli.js";
import { folderWith } from "../support/folders.js";
import { describeWith } from "../support/needs.js";
import { cell, PATIENCE, processesIn } from "./support.js";

const NOTEBOOK = `---
execute: { types: false }
params: { fault: "" }
---
${cell(`import { spawn } from "node:child_process";
import { writeFileSync } from "node:fs";
spawn("sleep", ["600"]);
writeFileSync("started-" + params.fault, "");`)}
${cell(`if (params.fault === "exit") process.exit(0);
if (params.fault === "print") console.log("x".repeat(1e8));
for (;;) if (params.fault === "chatter") console.log("and on ".repeat(20));`)}`;

describeWith("/proc", existsSync("/proc/self/cwd"))("a runaway cell leaves no process and no output behind", () => {
  const folder = folderWith({ "n.md": NOTEBOOK });
  const args = (fault) => ["render", "n.md", "-o", "n.html", "-P", `fault=${fault}`];
  const expectClean = async () => {
    await vi.waitFor(() => expect(processesIn(folder)).toEqual([]), PATIENCE);
    expect(existsSync(join(folder, "n.html"))).toBe(false);
  };

  test.each([
    ["loop", ["--timeout", "2"], "The cell was stopped after 2 s. Look for an endless loop, or raise --timeout."],
    ["exit", [], "The cell ended the process, with status 0."],
    ["print", [], "The cell was stopped for putting out more than 2 MB of text."],
    ["chatter", [], "The cell was stopped for putting out more than 2 MB of text."],
  ])("%s", async (fault, more, message) => {
    const { status, stderr } = volbook([...args(fault), ...more], { cwd: folder });
    expect([status, stderr.split("\n").length]).toEqual([1, 2]);
    expect(stderr).toContain(`n.md, line 13: ${message}`);
    await expectClean();
  });

  test.each([
    ["SIGINT", /^Interrupted/],
    ["SIGKILL", /^$/],
  ])("%s to the command", async (signal, message) => {
    const command = spawn(process.execPath, [CLI, ...args(signal)], { cwd: folder });
    const stderr = command.stderr.toArray();
    await vi.waitFor(() => expect(existsSync(join(folder, `started-${signal}`))).toBe(true), PATIENCE);
    expect(processesIn(folder)).toHaveLength(3);
    command.kill(signal);
    expect((await once(command, "exit"))[0]).not.toBe(0);
    expect((await stderr).join("")).toMatch(message);
    await expectClean();
  });
});
