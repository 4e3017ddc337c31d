// The functions that `each` may hand to another thread. They take and give plain data, and change nothing.
import { backtest, diagnose, scoreForecasts } from "../../evaluation/index.js";
import { fit, selectOrder } from "../../models/index.js";
import { assessSeries } from "../findings/assess.js";
import { challenge, compete } from "../findings/forecasts.js";
import { shifts } from "../findings/persistence.js";
import { shared } from "./each.js";

shared.push(assessSeries, backtest, challenge, compete, diagnose, fit, scoreForecasts, selectOrder, shifts);

export { each, shared } from "./each.js";
