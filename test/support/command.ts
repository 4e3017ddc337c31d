import { vi } from "vitest";
import { runCommand } from "../../src/cli/run.js";

/**
 * Runs a command in this process, where its code is compiled already, and gives what `volbook` would. Use that one to test
 * the process itself: its signals, environment, standard input or build.
 */
export async function command(args, { cwd = "." } = {}) {
  const said = { stdout: "", stderr: "" };
  const heard = (stream, end) => (text) => {
    said[stream] += text + end;
  };
  const spies = [
    vi.spyOn(console, "log").mockImplementation(heard("stdout", "\n")),
    vi.spyOn(console, "error").mockImplementation(heard("stderr", "\n")),
    ...Object.keys(said).map((name) => vi.spyOn(process[name], "write").mockImplementation(heard(name, ""))),
  ];
  const home = process.cwd();
  process.chdir(cwd);
  try {
    return { status: await runCommand(args), ...said };
  } finally {
    process.chdir(home);
    delete process.env.VOLBOOK_COMMAND_FLAGS;
    for (const spy of spies) spy.mockRestore();
  }
}
