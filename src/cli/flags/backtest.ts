import { type Command, Option } from "commander";
import { BACKTEST_OPTIONS, type BacktestOptions } from "../../evaluation/backtest/plan.js";
import { RISK_METHODS } from "../../evaluation/risk/methods.js";
import { addGroup } from "./options.js";
import { numbers, positive, words } from "./values.js";

/** Adds the flags that design a backtest, and `--models`. */
export function addBacktestOptions(command: Command, { needsHoldOut = false } = {}): Command {
  return addGroup(command, "Backtest:", [
    new Option("--hold-out <n>", "how many of the last returns to forecast")
      .argParser(positive)
      .makeOptionMandatory(needsHoldOut),
    new Option("--refit-every <k>", "periods between estimates (default: one estimate)").argParser(positive),
    new Option("--window <n>", "returns in a moving window (default: expanding)").argParser(positive),
    new Option("--horizons <list>", "periods ahead, such as 1,5,30 (default: 1)").argParser(numbers),
    new Option("--models <list>", "several variance equations, such as auto,garch,gjr")
      .argParser(words)
      .conflicts("model"),
    new Option("--target <kind>", "what is forecast (default: variance)").choices(["variance", "native"]),
    new Option(
      "--scale",
      "make up for the night that realized volatility misses, by a factor from before the hold-out",
    ),
    new Option("--no-scale", "never scale realized volatility"),
    new Option("--levels <list>", "levels of value at risk (default: 0.01,0.05)").argParser(numbers),
    new Option("--sides <list>", "long, short or long,short (default: long)").argParser(words),
    new Option("--risk-horizons <list>", "periods that value at risk covers (default: 1)").argParser(numbers),
    new Option("--risk-method <name>", "how the tails are estimated (default: parametric)").choices(RISK_METHODS),
    new Option("--paths <n>", "simulations behind a risk horizon above 1 (default: 10000)").argParser(positive),
  ]);
}

/** The options of `backtest` among a command's flags, but for the file of `--realized`. */
export const backtestOptionsFrom = (flags: object): Partial<BacktestOptions> =>
  Object.fromEntries(Object.entries(flags).filter(([key]) => BACKTEST_OPTIONS.includes(key) && key !== "realized"));
