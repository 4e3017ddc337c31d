// Findings as sentences. Each must hold for any data, so each has words for every way that a finding can fall.
export { source } from "./wording/answer.js";
export { design, rivals } from "./wording/backtest.js";
export { conclusions } from "./wording/conclusions.js";
export { clustering, data, measure, moments, subject } from "./wording/data.js";
export { asymmetry, diagnostics, longRun, preference, usability } from "./wording/estimates.js";
export { losses, outOfSample, wholeSample } from "./wording/forecasts.js";
export { loss } from "./wording/loss.js";
export { persistence, shifts } from "./wording/persistence.js";
export { challengers, record, tests } from "./wording/record.js";
export { mean, order, stationarity } from "./wording/specification.js";
export { verdict } from "./wording/verdict.js";
export { volatility } from "./wording/volatility.js";
export { horizons, range } from "./wording/words.js";
