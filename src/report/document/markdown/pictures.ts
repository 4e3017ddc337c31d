import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { Length, Picture } from "../../tree/inlines.js";
import type { Context } from "../context.js";
import { isRemote, mediaTypeOf } from "../resources.js";
import { parserFor } from "../syntax/parse.js";

const POINTS: Record<string, number> = { "": 0.75, px: 0.75, pt: 1, in: 72, cm: 72 / 2.54, mm: 72 / 25.4, em: 11 };

export function lengthOf(written: string | undefined, place: string, context: Context): Length | undefined {
  if (written === undefined || written === "auto") return undefined;
  const [, digits, unit] = /^(\d*\.?\d+)\s*(%|\\(?:text|line)width|px|pt|in|cm|mm|em|)$/.exec(written) ?? [];
  const value = Number(digits);
  if (value > 0 && unit in POINTS) return { points: value * POINTS[unit] };
  if (value > 0) return { share: Math.min(1, unit === "%" ? value / 100 : value) };
  context.ignore(place, `the length ${written}`, "Write one such as 60%, 8cm or 300px.");
  return undefined;
}

/** The content at an address, or null with a warning. One from the network might be gone when the report is read. */
export function readPicture(address: string, place: string, context: Context): Omit<Picture, "alt"> | null {
  const decoded = (words: string): string => parserFor("en").utils.lib.mdurl.decode(words, "");
  const [, mediaType, base64, data] =
    /^data:(image\/[\w.+-]+)(?:;[\w-]+=[\w-]+|;utf8)*(;base64)?,(.*)$/s.exec(address) ?? [];
  if (mediaType) {
    return {
      mediaType,
      base64: (base64 ? Buffer.from(data, "base64") : Buffer.from(decoded(data))).toString("base64"),
    };
  }
  const isFile = /^file:\/\/\/[^%]*(%(?!2f)[\da-f]{2}[^%]*)*$/i.test(address);
  if (isRemote(address) && !isFile) {
    context.warn(place, `the picture ${address.slice(0, 200)} is not a local file. Save it beside the notebook.`);
    return null;
  }
  const path = isFile ? fileURLToPath(address) : resolve(context.folder, decoded(address));
  const content = context.resources.read(path, "picture");
  if (mediaTypeOf(path).startsWith("image/"))
    return { mediaType: mediaTypeOf(path), base64: content.toString("base64") };
  context.warn(place, `the picture ${address} is of a kind that cannot be shown. Save it as SVG, PNG or JPEG.`);
  return null;
}

export const sourceOf = ({ mediaType, base64 }: Omit<Picture, "alt">): string => `data:${mediaType};base64,${base64}`;

/** What stands for a picture that could not be had. It names no folder. */
export const missing = (address: string) => ({
  type: "unresolved" as const,
  text: address.replace(/^(?!https?:).*[/\\]/, "").slice(0, 200),
});
