import type { Flaw } from "./types.js";
import { brief, counted, multiple, onOrAt } from "./wording.js";

/** A reason why a fit is unusable, as a sentence. */
export function flawWarning(flaw: Flaw): string {
  switch (flaw.code) {
    case "zeros":
      return `${counted(flaw.zeros)} of the ${counted(flaw.n)} returns are exactly zero, and the fitted distribution describes those zeros, not the risk. Remove the days without trading, or use weekly returns.`;
    case "collapse":
      return `Volatility collapses to ${flaw.share < 1e-4 ? "almost nothing" : `${brief(100 * flaw.share, 2)}% of its usual level`} ${onOrAt(flaw.date, flaw.index)}, after ${counted(flaw.run)} unchanged returns. Leave out the time when the price was pegged or stale.`;
    case "shape":
      return `The tails are as heavy as the distribution allows (its shape is ${brief(flaw.shape)}), so the level of volatility is not determined. Look for stale prices and for errors in the data.`;
    case "omega":
      return `ω is at zero, so the variance is forecast to die away, halving every ${brief(flaw.halfLife, 2)} periods. Use a longer sample.`;
    case "residual":
      return `The return ${onOrAt(flaw.date, flaw.index)} is ${multiple(flaw.size)} times the volatility that the model expected, so the model does not describe these data. Look for an error, a split or the end of a peg.`;
    case "scale":
      return `The fitted volatility is on average ${flaw.ratio < 1 ? `only ${brief(100 * flaw.ratio, 2)}% of` : `${multiple(flaw.ratio)} times`} that of the returns, so its level cannot be believed. Try a simpler model, with the normal distribution.`;
    case "overreaction":
      return `The model answers one shock with a volatility ${multiple(flaw.ratio)} times the largest move in the data. Use a model that is linear in the variance, such as GJR-GARCH.`;
    case "convergence":
      return "The search did not converge, so these estimates are not the best that the model can do. Try a smaller model or a longer sample.";
  }
}
