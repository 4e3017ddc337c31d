import { execFile } from "node:child_process";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Browser, LaunchOptions } from "puppeteer-core";
import { VolbookError } from "../../base/errors.js";
import { announce } from "../../base/events.js";
import { installedBrowsers, isProgram } from "./installed.js";
import { browserPackage, bundledBrowser } from "./unpack.js";

export { installedBrowsers };

/** No browser could be found or started. */
export class NoBrowserError extends VolbookError {}

const CURES = {
  install:
    "Install Chrome, Chromium or Edge (on Debian: apt-get install chromium), or set VOLBOOK_BROWSER to the path of one.",
  mend: "Mend that, or set VOLBOOK_BROWSER to the path of another Chrome, Chromium or Edge.",
  sandbox:
    "Its sandbox needs user namespaces, which containers often forbid. Allow them, or set VOLBOOK_NO_SANDBOX=1 to print without it, if you trust the notebook's pictures and HTML.",
};

const ARGUMENTS = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-quic",
  "--host-resolver-rules=MAP * ~NOTFOUND",
  "--disable-gpu",
  // Chrome would spend a second drawing parts of an address bar that nobody sees.
  "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,PreloadTopChromeWebUI,SpareRendererForSitePerProcess",
  // One process fewer to start, for a service that is given nothing to do.
  "--enable-features=NetworkServiceInProcess2",
  // Hinting would space letters for a screen.
  "--font-render-hinting=none",
];

const ABOUT_SANDBOX = /sandbox|namespace|zygote/i;

/** If a browser is killed at the wrong moment of its start, the launch never settles, and Node would exit without a word. */
function inTime(launching: Promise<Browser>, signal: AbortSignal): Promise<Browser> {
  const settled = new AbortController();
  const late = sleep(60_000, null, { signal: AbortSignal.any([signal, settled.signal]) }).then(() => {
    throw new Error("it gave no answer in a minute");
  });
  return Promise.race([launching, late]).finally(() => settled.abort());
}

/** What the browser says as it fails. The driver keeps that to itself, so the browser is started once more without it. */
function ownReason({ executablePath, args = [], env, userDataDir = "", signal }: LaunchOptions): Promise<string> {
  const all = [...args, "--headless", `--user-data-dir=${join(userDataDir, "retry")}`, "--dump-dom", "about:blank"];
  const options = { env, signal, timeout: 10_000, killSignal: "SIGKILL" } as const;
  return new Promise((resolve) => {
    execFile(executablePath as string, all, options, (error, _, stderr) => {
      const lines = error ? stderr.split("\n").filter((line) => line.trim()) : [];
      const telling = lines.find((line) => ABOUT_SANDBOX.test(line)) ?? lines.find((line) => /FATAL/.test(line));
      // Its log gives the time and the place in its source first, and advice for its own developers last.
      const [sentence] = (telling ?? lines.at(-1) ?? "").replace(/^\[[^\]]*\] */, "").split(/(?<=[.!]) /);
      resolve(sentence.trim().slice(0, 300));
    });
  });
}

/** The browser that VOLBOOK_BROWSER names; without it, the first that starts of those installed and the bundled one. */
export async function launchBrowser(userDataDir: string, signal: AbortSignal): Promise<Browser> {
  const chosen = process.env.VOLBOOK_BROWSER;
  if (chosen && !isProgram(chosen)) {
    throw new NoBrowserError(
      `A PDF needs a browser, and VOLBOOK_BROWSER names ${chosen}, which is no program. ${CURES.install}`,
    );
  }
  const candidates = (chosen ? [chosen] : installedBrowsers()).map(
    (executablePath) => async (): Promise<LaunchOptions> => ({ executablePath }),
  );
  const bundled = !chosen && browserPackage();
  if (bundled) candidates.push(() => bundledBrowser(bundled, userDataDir, signal));
  if (candidates.length === 0) throw new NoBrowserError(`A PDF needs a browser, and none was found. ${CURES.install}`);

  const asked = /^(1|true|yes)$/i.test(process.env.VOLBOOK_NO_SANDBOX ?? "");
  const isRoot = process.getuid?.() === 0;
  const args = asked || isRoot ? [...ARGUMENTS, "--no-sandbox"] : ARGUMENTS;
  // Over a pipe the browser opens no port, and ends by itself if this process is killed.
  const manners = { pipe: true, handleSIGINT: false, handleSIGTERM: false, handleSIGHUP: false };
  const { launch } = await import("puppeteer-core");
  const faults: string[] = [];
  const reasons: string[] = [];
  for (const candidate of candidates) {
    signal.throwIfAborted();
    let settings: LaunchOptions | undefined;
    try {
      // The driver takes some arguments out of the list that it is given.
      settings = { ...(await candidate()), ...manners, args, userDataDir, signal, protocolTimeout: 600_000 };
      const browser = await inTime(launch({ ...settings, args: [...args] }), signal);
      if (isRoot && !asked) {
        const message =
          "The browser has no sandbox under root. Run as another user, or accept it with VOLBOOK_NO_SANDBOX=1.";
        announce("note", { message });
      }
      return browser;
    } catch (error) {
      const reason = (settings && !signal.aborted && (await ownReason(settings))) || (error as Error).message;
      const what = settings ? `${settings.executablePath} did not start` : "the bundled one cannot be unpacked";
      faults.push(`${what} (${reason.trim().split("\n")[0]})`);
      if (settings) reasons.push(reason);
    }
  }
  const isSandbox = !asked && !isRoot && reasons.some((reason) => ABOUT_SANDBOX.test(reason));
  const hasOwn = candidates.length > (bundled ? 1 : 0);
  const cure = isSandbox ? CURES.sandbox : hasOwn ? CURES.mend : CURES.install;
  throw new NoBrowserError(`A PDF needs a browser, and ${faults.join(", and ")}. ${cure}`);
}
