import type { ForecastTarget, Innovations } from "../../models/forecasting/types.js";
import type { DistributionName, Init, ModelName } from "../../models/types.js";

type Among<S, Choices, Otherwise> = S extends Choices ? Choices : Otherwise;

/** The type of a parameter whose default is `S`. If that names a model, say, the parameter can be passed as one. */
export type Word<S> = Among<
  S,
  ModelName,
  Among<
    S,
    ModelName | "auto",
    Among<S, DistributionName, Among<S, Init, Among<S, ForecastTarget, Among<S, Innovations, string>>>>
  >
>;
