import { createRequire } from "node:module";
import { crc32 } from "node:zlib";
import { VolbookError } from "../../../base/errors.js";

const require = createRequire(import.meta.url);

export interface Archive {
  /** The path and the unpacked size of each file. No more than that size is ever unpacked. */
  sizes: Map<string, number>;
  unpack(path: string): Buffer;
}

/** The checksum that the archive's directory gives for a file, where its name is in UTF-8. */
function statedChecksum(bytes: Buffer, path: string): number | undefined {
  const NAME = 46;
  for (let at = bytes.lastIndexOf(path); at >= NAME; at = bytes.lastIndexOf(path, at - 1)) {
    const isEntry = bytes.readUInt32BE(at - NAME) === 0x504b0102;
    if (isEntry && bytes.readUInt16LE(at - NAME + 28) === Buffer.byteLength(path))
      return bytes.readUInt32LE(at - NAME + 16);
  }
  return undefined;
}

export function openZip(name: string, bytes: Buffer): Archive {
  const { unzipSync } = require("fflate") as typeof import("fflate");
  const damaged = (): VolbookError =>
    new VolbookError(`${name} is damaged, incomplete or locked by a password. Save or download it again, without one.`);
  const unzip = (filter: import("fflate").UnzipFileFilter): Uint8Array[] => {
    try {
      return Object.values(unzipSync(bytes, { filter }));
    } catch {
      throw damaged();
    }
  };
  const sizes = new Map<string, number>();
  unzip(({ name: path, size, originalSize }) => {
    sizes.set(path, Math.max(size, originalSize, sizes.get(path) ?? 0));
    return false;
  });
  const unpack = (path: string): Buffer => {
    const [part] = unzip((entry) => entry.name === path);
    const stated = statedChecksum(bytes, path);
    if (!part || (stated !== undefined && crc32(part) !== stated)) throw damaged();
    return Buffer.from(part.buffer, part.byteOffset, part.length);
  };
  return { sizes, unpack };
}
