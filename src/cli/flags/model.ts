import { type Command, InvalidArgumentError, Option } from "commander";
import { FIT_OPTIONS } from "../../models/fit.js";
import { DISTRIBUTIONS, IN_MEAN, INITS, KERNEL_RESIDUALS, KERNELS, MODELS } from "../../models/spec.js";
import type { FitOptions, Params } from "../../models/types.js";
import { addGroup } from "./options.js";
import { count, repeated } from "./values.js";

function fixed(text: string, earlier: Params = {}): Params {
  const pairs = text.split(",").map((pair) => {
    const [, name, value] = /^\s*([^=]+?)\s*=\s*(\S+)\s*$/.exec(pair) ?? [];
    if (!Number.isFinite(Number(value))) throw new InvalidArgumentError("Use name=number, such as mu=0.");
    return [name, Number(value)];
  });
  return { ...earlier, ...Object.fromEntries(pairs) };
}

/** Adds the flags that say which model to fit, and how. With `auto`, the automatic forecast is a model too. */
export function addModelOptions(command: Command, { auto = false, usual = "garch" } = {}): Command {
  return addGroup(command, "Model:", [
    new Option("--model <name>", `variance equation (default: ${usual})`).choices(auto ? ["auto", ...MODELS] : MODELS),
    new Option(
      "--arch <lags>",
      "lags of shocks (default: 1), or the window of linear-arch and moving-window",
    ).argParser(count),
    new Option("--garch <lags>", "lags of variance (default: 1)").argParser(count),
    new Option("--ar <lags>", "autoregressive lags in the mean (default: 0)").argParser(count),
    new Option("--ma <lags>", "moving-average lags in the mean (default: 0)").argParser(count),
    new Option("--mean <kind>", "level of the mean (default: constant)").choices(["constant", "zero"]),
    new Option("--in-mean <term>", "volatility in the mean (default: none)").choices(IN_MEAN),
    new Option("--dist <name>", "distribution of the innovations (default: normal)").choices(DISTRIBUTIONS),
    new Option("--kernel <name>", "kernel of --dist kernel (default: normal)").choices(KERNELS),
    new Option("--kernel-residuals <kind>", "what its density is of (default: standardized)").choices(KERNEL_RESIDUALS),
    new Option("--init <rule>", "how the recursion starts (default: presample)").choices(INITS),
    new Option(
      "--burn <n>",
      "first returns to leave out of the likelihood (default: 0, if the model allows)",
    ).argParser(count),
    new Option("--fixed <name=value>", "hold a parameter; repeat it, or use commas").argParser(fixed),
    new Option("--no-stationary", "allow persistence of 1 or more"),
    new Option("--variance-targeting", "take omega from the sample variance"),
    new Option("--optimizer <name>", "search method (default: newton)").choices(["newton", "differential-evolution"]),
    new Option("--seed <n>", "seed of any random numbers (default: 1)").argParser(count),
  ]);
}

export const bootstrapOption = (): Option =>
  new Option("--bootstrap <refits>", "also find standard errors by bootstrap").argParser(count).helpGroup("Model:");

/** Options of `fit` whose flags name a file or a column, which has to be read first. */
const READ_FIRST = ["meanRegressors", "varianceRegressors", "realized", "driver"];

/** The options of `fit` among a command's flags, but for those that hold data. */
export function modelSpecFrom(flags: object): FitOptions {
  return Object.fromEntries(
    Object.entries(flags).filter(
      ([key, value]) => FIT_OPTIONS.includes(key) && !READ_FIRST.includes(key) && value !== undefined,
    ),
  );
}

export function addRegressorOptions(command: Command): Command {
  return addGroup(command, "Regressors (a SOURCE is COLUMN, FILE or FILE:COLUMN; SOURCE@1 lags it by a period):", [
    new Option("--mean-regressors <source>", "explains the mean; repeat it for several").argParser(repeated),
    new Option("--variance-regressors <source>", "explains the variance; repeat it for several").argParser(repeated),
    new Option("--driver <source>", "moves the long-run component of garch-midas").argParser(repeated),
  ]);
}
