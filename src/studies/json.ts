// The findings as `-o findings.json` writes them. docs/verdicts.md describes the format.
import type { Prose, Text } from "../present/types.js";
import { plainText } from "../present/typeset/text.js";
import type { SeriesFindings } from "./findings/types.js";
import { cureOf, reasonsOf, remarksOf } from "./wording/doubts.js";

const FORMAT_VERSION = 1;

const plain = (sentences: Text[]): string[] => sentences.map((sentence) => plainText(sentence));

function seriesJson(found: SeriesFindings): object {
  const { name, verdict, volatility, risk, record, ...rest } = found;
  const cure = cureOf(found);
  return {
    name,
    verdict,
    reasons: plain(reasonsOf(found)),
    remarks: plain(remarksOf(found)),
    cure: cure && plainText(cure),
    volatility: volatility ?? { now: null, forecast: null, longRun: null },
    risk: {
      ...(risk ?? { valueAtRisk: null, expectedShortfall: null }),
      ...(record?.recent ?? { exceedances: null, periods: null, zone: null }),
    },
    record,
    ...rest,
  };
}

/** An output that prints nothing, and holds the findings. What is in `more` stands beside `series`. */
export const findingsOutput = (all: SeriesFindings[], more: Record<string, object> = {}): Prose => ({
  kind: "prose",
  paragraphs: [],
  findings: { formatVersion: FORMAT_VERSION, series: all.map(seriesJson), ...more },
});
