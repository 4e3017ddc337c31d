import { listen } from "../base/events.js";

const BAR_WIDTH = 24;

/** Shows notes on stderr, and progress too when it is a terminal. Returns the function that stops, and erases the bar. */
export function showEvents(): () => void {
  let shown = "";
  const draw = (line: string): void => {
    if (line !== shown) process.stderr.write(`\r\x1b[K${line}`);
    shown = line;
  };
  const stops = [
    listen("note", ({ message }) => {
      draw("");
      console.error(message);
    }),
    listen("progress", ({ task, done, total }) => {
      if (!process.stderr.isTTY) return;
      const bar = "█".repeat(Math.floor((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, "░");
      const line = `${bar} ${Math.floor((100 * done) / total)}% ${task}`;
      draw(done < total ? line.slice(0, (process.stderr.columns || 80) - 1) : "");
    }),
  ];
  return () => {
    for (const stop of stops) stop();
    draw("");
  };
}
