import { mkdtempSync, readlinkSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import type { Browser, CDPSession, Page } from "puppeteer-core";
import { remembered } from "../../base/memo.js";
import { buildTime } from "../document/header/settings.js";
import { POLICY, pageScript } from "../html/installation.js";
import type { Metadata } from "../tree/document.js";
import { launchBrowser } from "./browser.js";
import { withMetadata } from "./metadata.js";

/** Drops what print does not show, and hides the rest so that it is not laid out before its fonts have loaded. */
const forPrint = (html: string): string =>
  html
    .replace(/<script\b.*?<\/script>/gs, "")
    // A formula's source takes the place of its MathML in the PDF's tags. A tag that holds nothing but what is hidden is left out.
    .replace(
      /<span class="katex"><span class="katex-mathml">.*?<annotation[^>]*>([^<]*)<.*?<\/math><\/span><span[^>]*>/gs,
      (_, source) => `<span class="katex" role="img" aria-label="${source}"><span class="katex-html">`,
    )
    .replace("<style>", '<style id="curtain">body{display:none}</style>$&');

const PAPER_PIXELS = { a4: { width: 794, height: 1123 }, letter: { width: 816, height: 1056 } };

const LOADED = `(async () => {
  if (document.readyState !== "complete") await new Promise((resolve) => addEventListener("load", resolve));
  await Promise.allSettled([...document.fonts].map((face) => face.load()));
})()`;

const sessions = new WeakMap<Page, Promise<CDPSession>>();

/** Shows a page, with its pictures and fonts. The driver's own way would have the browser parse it as a script first. */
async function load(page: Page, html: string): Promise<void> {
  // It stays open, since to close it would end the emulation of print.
  const session = await remembered(sessions, page, () => page.createCDPSession());
  const { frameTree } = await session.send("Page.getFrameTree");
  await session.send("Page.setDocumentContent", { frameId: frameTree.frame.id, html });
  await page.evaluate(LOADED);
}

/** A script, put off until the browser prints, which spares it the drawing of a screen. `fault` says how it went. */
const atPrinting = (script: string): string => `globalThis.fault = "the browser gave no sign that it would print";
  addEventListener("beforeprint", () => {
    try { ${script}; fault = null; } catch (error) { fault = error.stack; }
  }, { once: true });`;

/** The temporary folder of a browser's socket, which it removes itself only if it ends slowly. */
function socketFolder(profile: string): string[] {
  try {
    const folder = dirname(readlinkSync(join(profile, "SingletonSocket")));
    return /^\.?(org|com)\./.test(basename(folder)) ? [folder] : [];
  } catch {
    return [];
  }
}

/** A browser that starts at once, so that it is ready by the time there is something to print. */
export class Printer {
  private readonly stop = new AbortController();
  private readonly profile = mkdtempSync(join(tmpdir(), "volbook-browser-"));
  private readonly browser: Promise<Browser>;
  private readonly page: Promise<Page>;

  constructor(signal: AbortSignal) {
    this.browser = launchBrowser(this.profile, AbortSignal.any([signal, this.stop.signal]));
    this.page = this.browser.then(async (browser) => {
      const page = (await browser.pages())[0] ?? (await browser.newPage());
      await page.emulateMediaType("print");
      return page;
    });
    // A failure to start is reported when something is printed.
    this.page.catch(() => {});
  }

  /** Lays the report out in pages and prints them, in one pass. */
  async report(html: string, metadata: Metadata): Promise<Buffer> {
    const page = await this.page;
    // A length in vh or vw must be the same while pages are made as when they are printed.
    await page.setViewport(html.includes("@page{size:8.5in") ? PAPER_PIXELS.letter : PAPER_PIXELS.a4);
    await load(page, forPrint(html));
    await page.evaluate(atPrinting(pageScript("paginate")));
    const pdf = await page.pdf({
      preferCSSPageSize: true,
      printBackground: true,
      tagged: true,
      outline: true,
      waitForFonts: false,
      timeout: 0,
    });
    const fault = await page.evaluate("fault");
    if (fault) throw new Error(`The report could not be laid out in pages: ${fault}`);
    return withMetadata(pdf, metadata, buildTime());
  }

  /** Shows a drawing on a page of its own size. Like a report, it may load nothing and run nothing. */
  private async show(svg: string): Promise<{ page: Page; width: number; height: number }> {
    const page = await this.page;
    const [width, height] = ["width", "height"].map((name) =>
      Math.ceil(Number(svg.match(` ${name}="([\\d.]+)"`)?.[1])),
    );
    const style = `@page{size:${width}px ${height}px;margin:0}body{margin:0}body>svg{display:block}`;
    await load(
      page,
      `<!doctype html><meta http-equiv="Content-Security-Policy" content="${POLICY}"><style>${style}</style>${svg}`,
    );
    return { page, width, height };
  }

  /** With `scale` pixels for each of the drawing's. */
  async png(svg: string, scale: number): Promise<Uint8Array> {
    const { page, width, height } = await this.show(svg);
    return page.screenshot({ clip: { x: 0, y: 0, width, height, scale } });
  }

  async figure(svg: string, title: string): Promise<Buffer> {
    const { page } = await this.show(svg);
    const pdf = await page.pdf({ preferCSSPageSize: true, tagged: false, pageRanges: "1", timeout: 0 });
    return withMetadata(pdf, { title, author: "", subject: "", keywords: "" }, buildTime());
  }

  /** Kills the browser, which has nothing to save, and removes its files. */
  async close(): Promise<void> {
    this.stop.abort();
    await this.browser.then((browser) => browser.close()).catch(() => {});
    // A dying browser may write a last file, and a folder that is left over is no reason to fail a report.
    for (const folder of [...socketFolder(this.profile), this.profile]) {
      try {
        rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
      } catch {}
    }
  }
}
