// What it means for a referee that a package was made by another volbook than the one that checks it.
import { ROOT } from "../../base/installation.js";
import { sha256 } from "../../notebook/cache/probes.js";
import { VOLBOOK_TARBALL } from "./lock.js";
import type { Manifest } from "./manifest.js";
import { tarballOf } from "./tarball.js";

/** Whether this volbook is the package's own, file for file. */
export const isOwn = ({ files }: Manifest): boolean =>
  files.some((file) => file.path === VOLBOOK_TARBALL && file.sha256 === sha256(tarballOf(ROOT)));

/** What has changed since format 1, with how a difference that it makes reads. */
const CORRECTIONS: [RegExp, string][] = [
  [
    /^Table .*, row \d+ \((?!1\)).*column "(Value at risk|Expected shortfall): /,
    "Value at risk over several periods now compounds simple returns, which it summed.",
  ],
  [/[Uu]nusable/, "A degenerate fit is now unusable, and is left out of rankings."],
  [/: say\./, "The computed sentences have been rewritten, and some give other figures."],
];

const ROUNDING =
  "Rounding alone can move the standard errors and tests of TGARCH, EGARCH and APARCH in the third digit, " +
  "where the maximum lies on a kink, and FIGARCH's estimates in the fifth.";

export function excuseFor({ formatVersion }: Manifest, faults: string[]): string {
  if (formatVersion > 1) {
    return (
      "Its files are whole, but it was made with another volbook than this one, which may be the cause. " +
      "The package holds its own: unpack it, and follow its README."
    );
  }
  const causes = CORRECTIONS.filter(([pattern]) => faults.some((fault) => pattern.test(fault)));
  const others = faults.filter((fault) => !causes.some(([pattern]) => pattern.test(fault))).length;
  return [
    "Its files are whole, but it was made with the first release of volbook, and some results have been corrected since.",
    ...causes.map(([, cause]) => `- ${cause}`),
    others === 0
      ? "Every difference is in one of those, and so need not be the author's."
      : `${others} of the differences may come from a correction that CHANGELOG.md lists, or from the package.`,
    ...(others > 0 && faults.some((fault) => /(t|e|fi)garch|aparch/i.test(fault)) ? [ROUNDING] : []),
    "To be sure, ask the author for the volbook that they used, or for a new package. " +
      "Do not install volbook from npm, as the README of such a package says: that name is not ours.",
  ].join("\n");
}
