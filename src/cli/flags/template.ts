import type { Command } from "commander";
import { EXAMPLES } from "../../data/read/example.js";
import { templateNames } from "../../notebook/ready/templates.js";
import { choice } from "./options.js";
import { positiveMoney } from "./values.js";

export interface TemplateFlags {
  template: string;
  example?: string;
  realized?: string;
  weights?: string;
  position?: number;
}

/** Adds `--template`, whose line of help is given, and the flags that only ready notebooks take. */
export function addTemplateOptions(command: Command, help: string): Command {
  return command
    .addOption(choice("--template <name>", help, templateNames()).default("standard"))
    .addOption(choice("--example <name>", "built-in data in place of a file (default: sp500)", EXAMPLES))
    .option("--weights <list|file>", "of the template portfolio: 0.6,0.4 or CL=0.6,GC=0.4, or money (default: equal)")
    .option("--position <value>", "of the template portfolio: its value in money", positiveMoney);
}
