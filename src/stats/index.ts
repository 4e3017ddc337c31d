export { type AutoregressionOptions, autoregression } from "./arma/autoregression.js";
export { type ArmaOptions, type ArmaSelectionOptions, fitArma, selectArma } from "./arma/fit.js";
export { type ArmaPropertiesOptions, armaProperties } from "./arma/process.js";
export type * from "./arma/types.js";
export { type Connectedness, type ConnectednessOptions, connectedness } from "./connectedness/connectedness.js";
export { correlation } from "./correlation.js";
export {
  type AcfOptions,
  type ArchLmOptions,
  acf,
  archLm,
  correlogram,
  type LjungBoxOptions,
  ljungBox,
  pacf,
} from "./correlogram.js";
export { describe, jarqueBera } from "./describe.js";
export { type RegressionOptions, regression } from "./regression.js";
export { type RollingOptions, rollingVariance } from "./rolling.js";
export { type TailIndexOptions, tailIndex } from "./tail-index.js";
export type * from "./types.js";
export {
  type AdfOptions,
  adf,
  type DfGlsOptions,
  dfGls,
  dickeyFuller,
  type KpssOptions,
  kpss,
  type PhillipsPerronOptions,
  phillipsPerron,
} from "./unit-root/tests.js";
export type * from "./unit-root/types.js";
export { type ZivotAndrewsOptions, zivotAndrews } from "./unit-root/zivot-andrews.js";
export { varianceRatio } from "./variance-ratio.js";
