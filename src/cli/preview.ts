import { existsSync } from "node:fs";
import type { Command } from "commander";
import { announce } from "../base/events.js";
import { interruptible } from "../base/interrupt.js";
import { wholeNumber } from "../base/options.js";
import { formatOf, readNotebook } from "../notebook/formats/read.js";
import { preview } from "../report/preview/preview.js";
import { addRenderOptions, type RenderFlags, renderOptionsFrom } from "./flags/render.js";

const portNumber = (text: string): number => wholeNumber("--port", /^\d+$/.test(text) ? Number(text) : text, 0, 65535);

export function define(command: Command): void {
  command
    .argument("<notebook>", "a .md or .ipynb file")
    .option("--port <number>", "the port on 127.0.0.1 (default: 4848, or any that is free)", portNumber);
  addRenderOptions(command).action(async (file: string, flags: RenderFlags & { port?: number }) => {
    // A fault inside the notebook shows in the page, but a wrong name will not mend itself.
    formatOf(file);
    if (!existsSync(file)) readNotebook(file);
    const onListening = (url: string): void => {
      console.log(url);
      announce("note", { message: `Open that address to see ${file} as you edit it. Ctrl-C stops the preview.` });
    };
    const options = { ...renderOptionsFrom(flags), port: flags.port, onListening };
    await interruptible((signal) => preview(file, { ...options, signal }));
  });
}
