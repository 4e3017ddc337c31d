import type { Command } from "commander";
import { UsageError, VolbookError } from "../base/errors.js";
import { counted } from "../data/wording.js";
import { TOLERANCE } from "../report/package/results.js";
import { verify } from "../report/package/verify.js";
import { timeoutOption } from "./flags/render.js";
import { repeated } from "./flags/values.js";

const CORRECTED =
  'The first release let a wild residual count in full in distant forecasts. By that rule, each result marked "Corrected since" is as the package has it.';

function fraction(value: string): number {
  if (value.trim() !== "" && Number(value) >= 0 && Number(value) < 1) return Number(value);
  throw new UsageError(`--tolerance cannot be "${value}". Use a number from 0 to below 1, such as 1e-4.`);
}

export function define(command: Command): void {
  command
    .argument("<package>", "a zip that volbook pack wrote, or the folder that it was unpacked in")
    .option("--data <path>", "a file or folder with the data that was left out; repeatable", repeated)
    .option("--tolerance <relative>", "the largest relative difference that counts as equal", fraction, TOLERANCE)
    .option("-o, --output <file>", "also write the rerun's report, as .pdf or .html; repeatable", repeated)
    .addOption(timeoutOption())
    .addHelpText(
      "after",
      "\nThis runs the package's code with your rights. If you do not trust its author, use a container.",
    )
    .action(async (path: string, flags) => {
      const { faults, files, tables, numbers, reworded, corrected, excuse } = await verify(path, flags);
      const tolerance = `a relative tolerance of ${flags.tolerance.toExponential()}`;
      // A package's text must not steer the terminal.
      for (const line of [
        ...reworded.map((passage) => `Reworded, ${passage}`),
        ...corrected.map((cell) => `Corrected since, ${cell}`),
        ...faults,
      ])
        console.log(line.replace(/[^\P{Cc}\n]/gu, " "));
      if (corrected.length > 0) console.log(CORRECTED);
      const name = path === "." ? "The package" : path;
      if (faults.length > 0) {
        const summary = `${name} does not verify: ${counted(faults.length, "difference")}, at ${tolerance}.`;
        throw new VolbookError(excuse ? `${summary}\n${excuse}` : summary);
      }
      console.log(
        `${name} is verified. Its ${counted(files, "file")} match their hashes, and a rerun gives the same ` +
          `${counted(numbers, "number")} in ${counted(tables, "table")} and the text, within ${tolerance}.`,
      );
      if (reworded.length > 0)
        console.log(
          `It was made with another volbook, whose words differ in ${counted(reworded.length, "passage")}: see above.`,
        );
    });
}
