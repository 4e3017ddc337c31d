import { UsageError } from "../../base/errors.js";
import { isRecord } from "../../base/options.js";
import { houseMetadata, panelWidthFor } from "./panels.js";
import { literal, type Spec } from "./theme.js";

const CONCATS = ["concat", "hconcat", "vconcat"];

/** Whether an object has the shape of a Vega-Lite specification. */
export const isVegaLite = (value: Spec): boolean =>
  String(value.$schema).includes("vega-lite") ||
  (value.mark !== undefined && (isRecord(value.encoding) || isRecord(value.data))) ||
  (isRecord(value.spec) && (value.facet ?? value.repeat) !== undefined) ||
  ["layer", ...CONCATS].some(
    (key) => Array.isArray(value[key]) && value[key].some((part) => isRecord(part) && isVegaLite(part)),
  );

/** The specification with each of its panels changed. */
function mapPanels(spec: Spec, change: (panel: Spec) => Spec): Spec {
  if (isRecord(spec.spec)) return { ...spec, spec: mapPanels(spec.spec, change) };
  const key = CONCATS.find((candidate) => Array.isArray(spec[candidate]));
  return key ? { ...spec, [key]: (spec[key] as Spec[]).map((part) => mapPanels(part, change)) } : change(spec);
}

function layered(panel: Spec, layers: object[]): Spec {
  if (Array.isArray(panel.layer)) return { ...panel, layer: [...panel.layer, ...layers] };
  const { mark, encoding, params, ...rest } = panel;
  return { ...rest, layer: [{ mark, encoding, params }, ...layers] };
}

interface Changes {
  title?: string;
  /** Of the whole of one of our figures, and of each panel in anyone else's, as Vega-Lite has it. */
  width?: number;
  height?: number;
  layers?: object[];
}

export function adjusted(spec: Spec, { title, width, height, layers }: Changes): Spec {
  if (layers !== undefined && !(Array.isArray(layers) && layers.every(isRecord))) {
    throw new UsageError(
      'layers takes a list of Vega-Lite layers, such as [{ mark: "rule", encoding: { y: { datum: 0 } } }].',
    );
  }
  const ours = houseMetadata(spec) !== undefined;
  // A layer of constants is drawn once for each row of its data, and our panels have none to hand down.
  const added = layers?.map((layer) => (ours ? { data: { values: [{}] }, ...layer } : layer));
  const size = {
    ...(width && { width: ours ? panelWidthFor(width, spec.columns as number) : width }),
    ...(height && { height }),
  };
  const changed = mapPanels(spec, (panel) => ({ ...(added ? layered(panel, added) : panel), ...size }));
  return title === undefined
    ? changed
    : { ...changed, title: { text: literal(String(title)), fontSize: 13, offset: 8 } };
}
