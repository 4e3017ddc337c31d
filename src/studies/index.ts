// "volbook/studies": what the ready-made notebooks need beyond the main API.
export { meanTable, qualityTable, sampleTable } from "./exhibits/data.js";
export { asymmetryTable, criteriaTable, persistenceTable, varianceTable } from "./exhibits/models.js";
export * as find from "./find.js";
export { type Assessment, type AssessParams, assess, mostUnsettled, type Subject } from "./findings/assess.js";
export { type Asymmetry, asymmetry } from "./findings/asymmetry.js";
export { clusteringTests } from "./findings/data.js";
export { lowestBic } from "./findings/estimates.js";
export { challenge, compete } from "./findings/forecasts.js";
export type { StudyFindings } from "./findings/study.js";
export type { SeriesFindings } from "./findings/types.js";
export { type Contract, type Forwards, levelsTable, likelihoodTable, readForwards } from "./papers/forwards.js";
export { atPublished, besidePublished, type Paper, type PaperSample, readPaper } from "./papers/published.js";
export {
  type Contender,
  contenders,
  estimationSample,
  fitRanking,
  forecastRanking,
  linkTable,
  theilTable,
} from "./papers/rankings.js";
export { archPaths, expectedVariance, reversionFigure, worksheetSum, worksheetTable } from "./papers/worksheet.js";
export * as portfolio from "./portfolio/index.js";
export * as say from "./released/say.js";
export { type Standing, simpleReturns, standing, standingTable } from "./released/standing.js";
export { backtestDesign, feasibleHorizons } from "./sample/design.js";
export { readSample, type Sample, type SampleParams } from "./sample/sample.js";
export * as show from "./show.js";
export * as tell from "./tell.js";
export { each } from "./threads/shared.js";
export type { Passage as Finding } from "./wording/words.js";
