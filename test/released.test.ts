// What has been released keeps working: names may be added here, and never taken away.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as library from "../src/index.js";
import * as studies from "../src/studies/index.js";
import { visible } from "./present/rendered.js";
import { scratch, volbook } from "./support/cli.js";
import { expectClose } from "./support/close.js";
import { ROOT } from "./support/needs.js";

const LIBRARY = `
  VolbookError acf adf alignByDate archLm armaProperties autoregression backtest batch between compareModels
  correlogram describe diagnose dickeyFuller dieboldMariano display distribution examplePath fit fitArma
  forecast forecastEach forwardPremium jarqueBera kernelDensity kpss likelihoodRatio ljungBox losses
  mincerZarnowitz modelConfidenceSet newsImpact nyblom pacf plot rangeVolatility rankCorrelation readBars
  readRealized readReturns readSeries realizedMeasure resample riskTests rollingVariance scoreForecasts
  selectArma selectOrder signBias simulate standardizedResiduals strictStationarity table tailIndex text
  toReturns valueAtRisk
  autoForecast backtestPortfolio betas combine connectedness correlation correlationPath covarianceAt dfGls dummy
  engleSheppard fitHar fitMultivariate hedgeRatio lag minimumVariance phillipsPerron portfolio portfolioRisk readFit
  regression residualSeries series simulatePaths update varianceRatio volatilitySeries writeData zivotAndrews`;

const STUDIES = `
  archPaths asymmetry asymmetryTable atPublished backtestDesign besidePublished clusteringTests contenders
  criteriaTable estimationSample expectedVariance feasibleHorizons fitRanking forecastRanking levelsTable
  likelihoodTable linkTable lowestBic meanTable persistenceTable qualityTable readForwards readPaper
  readSample reversionFigure sampleTable say simpleReturns standing standingTable theilTable varianceTable
  worksheetSum worksheetTable
  assess challenge compete each find mostUnsettled portfolio show tell`;

const RULES = `
  asymmetry challengers choice contests diagnostics longRun mean moments nothingYet order persistence records shifts
  stationarity trial`;

const WORDS = `
  asymmetry challengers clustering conclusions data design diagnostics horizons longRun loss losses mean measure
  moments order outOfSample persistence preference range record rivals shifts source stationarity subject tests
  usability verdict volatility wholeSample`;

const EXHIBITS = "breaches challengers findings halfLives overview record regimes summary volatility";

const PORTFOLIO = `
  assess comovement correlationFigure correlations diversification estimation findings heatMap holdings holdingsTable loss lossTable
  modelTable sources spillovers tests verdict`;

const SENTENCES = `
  ahead asymmetry clustering convergence correlograms data densities design diagnostics fitAgainstForecast
  forwards horizons longRun loss losses mean measure moments order outOfSample outlook persistence preference
  published range record risk rivals stationarity subject today unconverged unitRoots wholeSample`;

test.each([
  ["volbook", library, LIBRARY],
  ["volbook/studies", studies, STUDIES],
  ["say", studies.say, SENTENCES],
  ["find", studies.find, RULES],
  ["tell", studies.tell, WORDS],
  ["show", studies.show, EXHIBITS],
  ["portfolio", studies.portfolio, PORTFOLIO],
])("%s exports the names that are promised, and no others", (_, exported, names) => {
  expect(Object.keys(exported).sort()).toEqual(names.trim().split(/\s+/).sort());
});

// A package must verify to 1e-6, and this search ends so early that a change of 1e-9 in its likelihood can undo that.
test("a kernel fit has the estimates that version 0.1.0 gave", () => {
  const fixed = { mu: 0, omega: 0.05, alpha1: 0.1, beta1: 0.85, shape: 5, skew: 0.7 };
  const { values } = library.simulate({ dist: "skew-t", fixed }, { n: 1000, seed: 2 }).returns;
  const { params } = library.fit(values, { dist: "kernel", inMean: "variance", bootstrap: 0 });
  const then = {
    mu: -0.01186167037097267,
    inMean: 0.013701865760542773,
    omega: 0.045596995270340904,
    alpha1: 0.11704534007174214,
    beta1: 0.8328802968587624,
  };
  expectClose(Object.values(params), Object.values(then), 1e-8);
});

// Never make this file again: it stands for the notebooks that users have saved.
test("an executed notebook of format 1 opens whole", () => {
  const output = join(scratch(), "kept.html");
  const fixture = join(ROOT, "test", "notebook", "fixtures", "format-1.ipynb");
  const { status, stderr } = volbook(["render", fixture, "--no-execute", "--strict", "-o", output]);
  expect([status, stderr]).toEqual([0, ""]);
  const html = readFileSync(output, "utf8");
  expect(visible(html)).toMatch(/Table 1: GARCH.*beta1.*0\.8500.*Figure 1: A path.*Persistence is 0\.9500.*Seeds 3/);
  expect(html).toContain("<svg");
});
