import { expect, test } from "vitest";
import { once } from "../../src/base/memo.js";
import { between, readReturns } from "../../src/data/index.js";
import { fit, simulate } from "../../src/models/index.js";
import { describeWithShared, shared } from "../support/needs.js";

// On each window the usual starts lead to a lower maximum than that of a special case, which no free fit may fall below.
const CASES = [
  ["component", "GE", "1995-03-15", "1999-03-01", { rho: 0.99999, phi: 0 }],
  ["garch-midas", "DD", "1997-05-14", "2007-04-23", { theta: -2.8 }],
  ["mf2-garch", "HPQ", "1995-08-14", "2005-07-18", { lambda1: 0, lambda2: 0.9999, beta: 0.984 }],
  ["figarch", "HD", "2000-01-05", "2003-12-29", { d: 1 }],
  ["aparch", "KO", "1987-10-08", "1991-09-20", { delta: 4 }],
  ["igarch", "HD", "2000-01-05", "2003-12-29", { alpha1: 0.2 }],
  ["narch", "MRK", "2001-02-28", "2005-02-22", { delta: 3.5 }],
  ["ewma", "GM", "2004-10-04", "2008-09-22", { alpha1: 0.016 }],
  ["nagarch", "DIS", "2001-01-08", "2004-12-31", { gamma1: 10 }],
  ["egarch", "JNJ", "1999-03-22", "2003-03-13", { gamma1: -0.02, beta1: 0.9915 }],
  ["tgarch", "AXP", "1987-10-02", "1991-09-16", { mu: -0.00025 }],
  ["tgarch", "MMM", "1991-04-29", "1995-04-10", { beta1: 0 }],
  ["component", "GM", "2004-10-04", "2008-09-22", { rho: 0.9917, phi: 0 }],
  ["component", "PG", "2004-01-13", "2008-01-02", { rho: 0.755 }],
  ["figarch", "KO", "1987-10-08", "1991-09-20", { beta1: 0 }],
  ["mf2-garch", "DIS", "1987-10-13", "1997-08-29", { lambda1: 0, lambda2: 0.9998 }],
  ["figarch", "UTX", "1999-05-26", "2003-05-19", { beta1: 0, phi1: -0.57 }],
  ["garch-midas", "DD", "1998-11-06", "2008-10-15", { theta: 0.49 }],
  ["gjr", "BAC", "1987-12-18", "1991-12-02", { beta1: 0.61 }],
  ["tgarch", "CAT", "1994-10-11", "1998-09-24", { beta1: 0.79 }],
  ["igarch", "BAC", "2000-12-19", "2004-12-14", { alpha1: 0.175 }],
  ["egarch", "CAT", "1990-06-01", "1994-05-13", { gamma1: -0.0115, beta1: 0.9958 }],
  ["aparch", "AXP", "2003-12-05", "2007-11-26", { gamma1: 0.83 }],
  ["component", "PG", "1987-08-25", "1991-08-07", { beta1: 0.07 }],
  ["garch-midas", "PG", "1997-03-25", "2007-03-02", { theta: -2.2 }],
  ["garch-midas", "PG", "1996-10-30", "2006-10-05", { alpha: 0.013, gamma: -0.013 }],
  ["gjr", "IBM", "2001-05-23", "2005-05-17", { beta1: 0.865 }],
  ["log-garch", "C", "1991-07-01", "1995-06-13", { beta1: -0.77 }],
  ["aparch", "IBM", "2002-09-10", "2006-08-28", { delta: 0.575 }],
];

test("a fit to volatility that alternates is at least as likely as the truth", () => {
  const truth = { model: "egarch", fixed: { mu: 0, omega: 0, alpha1: 0, gamma1: 0.08, beta1: -0.95 } } as const;
  const { returns } = simulate(truth, { n: 1000, seed: 1 });
  expect(fit(returns, { model: "egarch" }).logLikelihood).toBeGreaterThan(fit(returns, truth).logLikelihood);
});

test("an EWMA reaches the best of its rates, though a crash gives it two peaks", () => {
  const truth = { dist: "t", fixed: { mu: 0, omega: 0.01, alpha1: 0.07, beta1: 0.925, shape: 7 } } as const;
  const returns = simulate(truth, { n: 3000, seed: 230 }).returns.values.with(1500, -20);
  const at = (alpha1) => fit(returns, { model: "ewma", fixed: { alpha1 } }).logLikelihood;
  const grid = [0.005, 0.01, 0.015, 0.02, 0.03, 0.05, 0.08, 0.12, 0.2].map(at);
  expect(grid.filter((value, k) => value > grid[k - 1] && value > grid[k + 1])).toHaveLength(2);
  expect(fit(returns, { model: "ewma" }).logLikelihood).toBeGreaterThanOrEqual(Math.max(...grid));
});

const stocks = once(() => readReturns(shared("data", "dji30.csv")));
const windowOf = (name: string, from: string, to: string) =>
  between(
    stocks().find((stock) => stock.name === name),
    { from, to },
  );

describeWithShared("a likelihood with a second maximum", () => {
  test.each(CASES)("%s on %s reaches the higher", (model, name, from, to, fixed) => {
    const window = windowOf(name, from, to);
    expect(fit(window, { model }).logLikelihood).toBeGreaterThan(fit(window, { model, fixed }).logLikelihood - 1e-6);
  });

  test("at a low power the fit is above every spike, each being a mean that equals a return", () => {
    const window = windowOf("WMT", "2003-06-20", "2007-06-11");
    const free = fit(window, { model: "narch" });
    const { omega, alpha1, delta } = free.params;
    expect(delta).toBeLessThan(0.5);
    expect(free.converged).toBe(true);
    for (const mu of new Set(window.values.filter((value) => Math.abs(value) < 0.002))) {
      const spike = fit(window, { model: "narch", fixed: { mu, omega, alpha1, delta } });
      expect(free.logLikelihood).toBeGreaterThan(spike.logLikelihood - 1e-6);
    }
  });

  test("a search follows a narrow, bending ridge to its end", () => {
    const window = windowOf("PG", "1993-07-26", "1997-07-08");
    const free = fit(window, { model: "nagarch" });
    expect(free.converged).toBe(true);
    for (const gamma1 of [-8, -9, -10]) {
      const held = fit(window, { model: "nagarch", fixed: { gamma1 } });
      expect(free.logLikelihood).toBeGreaterThan(held.logLikelihood - 1e-6);
    }
  });
});
