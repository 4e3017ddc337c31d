// The sizes of pictures, and their conversion to what Word and pdfLaTeX can hold.
import { VolbookError } from "../../base/errors.js";
import type { Length, Picture } from "../tree/inlines.js";
import type { Settings } from "../tree/settings.js";

export interface Size {
  width: number;
  height: number;
}

const POINTS_PER_PIXEL = 0.75;
const PIXELS: Record<string, number> = { "": 1, px: 1, pt: 96 / 72, pc: 16, in: 96, cm: 96 / 2.54, mm: 96 / 25.4 };

/** The page, in points. */
export function pageOf({ paper }: Settings): Size & { margin: number; text: Size } {
  const [width, height, margin] = paper === "letter" ? [612, 792, 72] : [595.3, 841.9, 70.9];
  return { width, height, margin, text: { width: width - 2 * margin, height: height - 2 * margin } };
}

/** In pixels. */
export function svgSize(svg: string): Size {
  const root = /<svg\b[^>]*>/.exec(svg)?.[0] ?? "";
  const [width, height] = ["width", "height"].map((name) => {
    const [, value, unit] = new RegExp(`\\s${name}=["']([\\d.]+)([a-z]*)["']`).exec(root) ?? [];
    return Number(value) * PIXELS[unit];
  });
  const box =
    /viewBox=["']([^"']*)/
      .exec(root)?.[1]
      .trim()
      .split(/[\s,]+/) ?? [];
  const [across, down] = [Number(box[2]) || 300, Number(box[3]) || 150];
  return {
    width: width || (height * across) / down || across,
    height: height || (width * down) / across || down,
  };
}

function jpegSize(bytes: Buffer): [number, number] {
  for (let at = 2; ; at += 2 + bytes.readUInt16BE(at + 2)) {
    const isFrame = bytes[at + 1] >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(bytes[at + 1]);
    if (isFrame) return [bytes.readUInt16BE(at + 7), bytes.readUInt16BE(at + 5)];
  }
}

function webpSize(bytes: Buffer): [number, number] {
  const kind = bytes.toString("latin1", 15, 16);
  if (kind === "X") return [bytes.readUIntLE(24, 3) + 1, bytes.readUIntLE(27, 3) + 1];
  if (kind === " ") return [bytes.readUInt16LE(26) & 0x3fff, bytes.readUInt16LE(28) & 0x3fff];
  const bits = bytes.readUInt32LE(21);
  return [(bits & 0x3fff) + 1, ((bits >> 14) & 0x3fff) + 1];
}

const RASTERS: [kind: Opened["kind"], start: string, size: (bytes: Buffer) => [number, number]][] = [
  ["png", "\x89PNG", (bytes) => [bytes.readUInt32BE(16), bytes.readUInt32BE(20)]],
  ["jpeg", "\xff\xd8", jpegSize],
  ["gif", "GIF8", (bytes) => [bytes.readUInt16LE(6), bytes.readUInt16LE(8)]],
  ["webp", "RIFF", webpSize],
];

export interface Opened {
  /** By its content, whatever its name says. */
  kind: "png" | "jpeg" | "gif" | "webp" | "svg";
  bytes: Buffer;
  /** In pixels. */
  size: Size;
}

export function openPicture({ base64, alt }: Pick<Picture, "base64" | "alt">): Opened {
  const bytes = Buffer.from(base64, "base64");
  const [kind, , sizeOf] = RASTERS.find(([, start]) => bytes.toString("latin1", 0, 4).startsWith(start)) ?? [];
  if (!kind && bytes.includes("<svg")) return { kind: "svg", bytes, size: svgSize(bytes.toString()) };
  try {
    const [width, height] = sizeOf?.(bytes) ?? [];
    if (kind && width && height) return { kind, bytes, size: { width, height } };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  const name = alt ? `The picture "${alt}"` : "A picture";
  throw new VolbookError(`${name} is not a whole PNG, JPEG, GIF, WebP or SVG file. Save it again as one of those.`);
}

/** A drawing that holds the picture, for the browser to convert. In it, an author's SVG runs and loads nothing. */
export function framed({ kind, bytes, size }: Opened): string {
  const extent = `width="${Math.ceil(size.width)}" height="${Math.ceil(size.height)}"`;
  const address = `data:image/${kind === "svg" ? "svg+xml" : kind};base64,${bytes.toString("base64")}`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${extent}><image ${extent} href="${address}"/></svg>`;
}

/** In points: as the author asked, or else its own size, in its own proportions and within the room. */
export function shownSize(pixels: Size, asked: Pick<Picture, "width" | "height">, room: Size): Size {
  const scaleFor = (length: Length | undefined, side: keyof Size): number | undefined =>
    length && ("share" in length ? length.share * room[side] : length.points) / pixels[side];
  const wished = scaleFor(asked.width, "width") ?? scaleFor(asked.height, "height") ?? POINTS_PER_PIXEL;
  // A caption needs the rest of the page.
  const scale = Math.min(wished, room.width / pixels.width, (0.85 * room.height) / pixels.height);
  return { width: scale * pixels.width, height: scale * pixels.height };
}

/** A logo whose size the author left open is 90 points high. */
export const sizedLogo = (logo: Picture): Picture =>
  logo.width || logo.height ? logo : { ...logo, height: { points: 90 } };
