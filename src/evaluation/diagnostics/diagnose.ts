import { attempt } from "../../base/errors.js";
import { knownOptions, wholeNumber } from "../../base/options.js";
import { checkFit } from "../../models/dynamics/resume.js";
import type { Fit } from "../../models/types.js";
import { isUsable } from "../../models/usable.js";
import { ljungBox } from "../../stats/correlogram.js";
import { jarqueBera } from "../../stats/describe.js";
import type { TestResult } from "../../stats/types.js";
import type { Diagnosis } from "../types.js";
import { remainingArch, residualsOf, signBiasOf } from "./residual-tests.js";
import { nyblom } from "./stability.js";

export interface DiagnoseOptions {
  /** Of the Ljung-Box and ARCH-LM tests; by default 10, or 5 more than the ARMA terms if that is more. */
  lags?: number;
}

/** Tests a fit's standardised residuals for what the model has missed, allowing for its estimation. */
export function diagnose(model: Fit, options: DiagnoseOptions = {}): Diagnosis {
  checkFit("diagnose", model);
  knownOptions("diagnose", options, ["lags"]);
  const fitted = model.estimated.filter((name) => /^(ar|ma)\d+$/.test(name)).length;
  const lags = wholeNumber("lags", options.lags ?? Math.max(10, fitted + 5), fitted + 1);
  const residuals = residualsOf(model);
  const { name, z } = residuals;
  const checks: (() => TestResult | TestResult[])[] = [
    () => ljungBox(z, { lags, fitted }),
    () => remainingArch(residuals, lags),
    () => signBiasOf(residuals),
    () => jarqueBera(z),
    () => nyblom(model),
  ];
  const results = checks.flatMap((check) => attempt(check));
  return {
    kind: "diagnosis",
    name,
    label: model.label,
    tests: results.flatMap((result) => (result instanceof Error ? [] : [{ ...result, name }])),
    warnings: [
      ...(isUsable(model)
        ? []
        : [`The fit ${model.converged ? "is unusable" : "did not converge"}, so these tests do not hold.`]),
      ...results.flatMap((result) => (result instanceof Error ? [result.message] : [])),
    ],
  };
}
