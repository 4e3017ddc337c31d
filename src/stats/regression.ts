import { UsageError, VolbookError } from "../base/errors.js";
import { knownOptions, oneOf, wholeNumber } from "../base/options.js";
import { matched } from "../data/align.js";
import { type Data, isSeries, nameOf, type Series, valuesOf, varyingValuesOf } from "../data/series.js";
import { counted, listed } from "../data/wording.js";
import { leastSquares, ones, orthonormalBasis } from "../math/least-squares.js";
import { normalCdf, tCdf } from "../math/probability.js";
import { dot, times, type Vector, variance } from "../math/vectors.js";
import { autocovariances, longRunVariance, neweyWestLags } from "./autocovariance.js";
import type { Regression } from "./types.js";

export interface RegressionOptions {
  /** `newey-west` (the default) allows for autocorrelation and a changing variance, `white` for the second, `classical` for neither. */
  stdErrors?: Regression["errorKind"];
  /** Of Newey and West's errors; ⌊4 (n/100)^(2/9)⌋ by default. */
  lags?: number;
  /** Whether there is an intercept; true by default. */
  constant?: boolean;
}

type Regressors = Record<string, Series | ArrayLike<number | boolean>>;

/** The outcome and the regressors as series, row for row. What has no dates takes those of the outcome. */
function sampleOf(outcome: Data, regressors: Regressors): Series[] {
  const bare = (name: string, values: number[], dates: string[] | null): Series => ({
    kind: "series",
    name,
    values,
    dates,
    quantity: "rates",
    unit: "level",
    periodsPerYear: null,
    notes: [],
  });
  const y = isSeries(outcome) ? outcome : bare(nameOf(outcome), valuesOf(outcome, "regression"), null);
  const columns = Object.entries(regressors).map(([name, data]): Series => {
    if (isSeries(data) && data.dates && y.dates) return { ...data, name };
    const given = isSeries(data) ? data.values : data;
    if (typeof given !== "object" || given?.length !== y.values.length) {
      throw new VolbookError(
        `The regressor ${name} has ${given?.length ?? "no"} values, and ${y.name} has ${y.values.length}. Give it one for each, or give both dates.`,
      );
    }
    return bare(
      name,
      Array.from(given, (value) => (typeof value === "boolean" ? Number(value) : value)),
      y.dates,
    );
  });
  for (const series of [y, ...columns]) valuesOf(series, "regression");
  return y.dates ? matched([y, ...columns]) : [y, ...columns];
}

function collinear(name: string, names: string[], columns: Vector[]): VolbookError {
  const at = columns.findIndex((_, j) => orthonormalBasis(columns.slice(0, j + 1)).length <= j);
  const cause = at === 0 ? "is always 0" : `is a combination of ${listed(names.slice(0, at), 8)}`;
  return new VolbookError(`${name}: the regressor ${names[at]} ${cause}, so its effect cannot be told. Leave it out.`);
}

/** Ordinary least squares of a series on named regressors, which are joined to it by date. */
export function regression(outcome: Data, regressors: Regressors, options: RegressionOptions = {}): Regression {
  knownOptions("regression", options, ["stdErrors", "lags", "constant"]);
  const errorKind = oneOf("stdErrors", options.stdErrors ?? "newey-west", [
    "newey-west",
    "white",
    "classical",
  ] as const);
  const { constant = true } = options;
  if (typeof constant !== "boolean") throw new UsageError(`constant cannot be ${constant}. Use true or false.`);
  if (options.lags !== undefined && errorKind !== "newey-west") {
    throw new UsageError(`lags belongs to Newey-West errors, and stdErrors is "${errorKind}". Leave one out.`);
  }
  if (typeof regressors !== "object" || regressors === null || "length" in regressors || isSeries(regressors)) {
    throw new UsageError("regression needs a name for each regressor, such as regression(stock, { market }).");
  }
  if (constant && Object.hasOwn(regressors, "constant")) {
    throw new UsageError('A regressor cannot be named "constant", as the intercept is. Rename it.');
  }
  const [series, ...others] = sampleOf(outcome, regressors);
  const names = [...(constant ? ["constant"] : []), ...Object.keys(regressors)];
  if (names.length === 0) throw new UsageError("regression needs a regressor or a constant. Give one.");
  const y = varyingValuesOf(series, `a regression on ${counted(names.length, "term")}`, names.length + 2);
  const [name, n, k] = [series.name, y.length, names.length];
  const columns = [...(constant ? [ones(n)] : []), ...others.map(({ values }) => values)];
  const fitted = leastSquares(y, columns);
  if (!fitted) throw collinear(name, names, columns);
  const { coefficients, residuals, rss, unscaled } = fitted;
  if (rss <= 1e-24 * dot(y, y)) {
    throw new VolbookError(`${name}: the regressors explain it exactly. Check that it is not among them.`);
  }

  const lags = errorKind === "newey-west" ? wholeNumber("lags", options.lags ?? neweyWestLags(n), 0, n - 1) : null;
  // A coefficient's error is the sum of these terms, so its variance is n times their long-run variance.
  const terms = (row: number[]): number[] =>
    times(n, (t) => residuals[t] * row.reduce((total, weight, j) => total + weight * columns[j][t], 0));
  const classical = errorKind === "classical";
  const errors = classical
    ? fitted.stdErrors
    : unscaled.map((row) => Math.sqrt(n * longRunVariance(terms(row), lags ?? 0, "bartlett", 0)));
  const tail = (t: number): number => 2 * (classical ? tCdf(-Math.abs(t), n - k) : normalCdf(-Math.abs(t)));
  const byName = (value: (j: number) => number): Record<string, number> =>
    Object.fromEntries(names.map((key, j) => [key, value(j)]));
  const logLikelihood = (-n / 2) * (Math.log((2 * Math.PI * rss) / n) + 1);
  const [spread, carried] = autocovariances(residuals, 1);
  const lost = (isSeries(outcome) ? outcome.values.length : n) - n;
  const dummies = others.filter(({ values }) => values.filter((value) => value !== 0).length === 1);
  return {
    kind: "regression",
    name,
    label: "OLS",
    n,
    constant,
    errorKind,
    lags,
    params: byName((j) => coefficients[j]),
    stdErrors: byName((j) => errors[j]),
    pValues: byName((j) => tail(coefficients[j] / errors[j])),
    rSquared: 1 - rss / (constant ? variance(y, 1) : dot(y, y)),
    logLikelihood,
    aic: -2 * logLikelihood + 2 * (k + 1),
    bic: -2 * logLikelihood + Math.log(n) * (k + 1),
    dates: series.dates,
    residuals: Array.from(residuals),
    warnings: [
      lost > 0 && `The sample leaves out ${counted(lost, "date")} on which a regressor has no value.`,
      carried > 0.95 * spread &&
        "The residuals wander as a random walk does, so the relation may be spurious and the standard errors are far too small. Regress changes on changes.",
      ...dummies.map(
        (dummy) =>
          !classical &&
          `${dummy.name} marks one observation, whose residual is then zero, so its robust standard error is far too small.`,
      ),
    ].filter((warning) => warning !== false),
  };
}
