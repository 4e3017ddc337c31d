declare module "vega-scale" {
  export const scale: import("./axis.js").Tools["scale"];
}

declare module "vega-format" {
  export function locale(number?: unknown, time?: unknown): import("./axis.js").Tools["locale"];
}
