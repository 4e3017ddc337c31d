// hyparquet believes the counts in a page, and a wrong one takes it minutes or all the memory. So they are checked first.
import { createRequire } from "node:module";
import type { ColumnMetaData, Compressors } from "hyparquet";

const require = createRequire(import.meta.url);

/** Walks runs of values so many bits wide, each repeated or packed in eights, until `count` are reached. */
function checkRuns(bytes: Uint8Array, width: number, count: number): void {
  for (let [at, seen] = [0, 0]; at < bytes.length && seen < count; ) {
    let header = 0;
    for (let scale = 1, byte = 128; byte >= 128; scale *= 128) {
      byte = bytes[at++] ?? 0;
      header += (byte & 127) * scale;
    }
    const [isPacked, length] = [header % 2 === 1, Math.floor(header / 2)];
    seen += isPacked ? 8 * length : length;
    at += isPacked ? length * width : Math.ceil(width / 8);
    // Writers pad their last run.
    if (!(seen <= count + 4096)) throw new Error("a run is longer than its page");
  }
}

/** `bytes` are those of a flat column in one group of so many rows. */
export function checkPages(
  bytes: Uint8Array,
  { codec, total_uncompressed_size: unpacked }: ColumnMetaData,
  { rows, isOptional, compressors }: { rows: number; isOptional: boolean; compressors: Compressors },
): void {
  const { parquetHeader } = require("hyparquet/src/column.js") as typeof import("hyparquet/src/column.js");
  const { decompressPage } = require("hyparquet/src/datapage.js") as typeof import("hyparquet/src/datapage.js");
  const reader = { view: new DataView(bytes.buffer), offset: 0 };
  for (let left = rows; left > 0 && reader.offset < bytes.length - 1; ) {
    const { compressed_page_size: size, uncompressed_page_size: full, ...header } = parquetHeader(reader);
    const { data_page_header: first, data_page_header_v2: second, dictionary_page_header: dictionary } = header;
    const { num_values: count = 0, encoding } = first ?? second ?? dictionary ?? {};
    const [nulls, most] = [second?.num_nulls ?? 0, first || second ? left : full];
    if (!(size >= 0 && full <= unpacked && nulls >= 0 && nulls <= count && count <= most))
      throw new Error("a page is larger than its column");
    let page = bytes.subarray(reader.offset, reader.offset + size);
    reader.offset += size;
    if (!first && !second) continue;
    left -= count;
    const isIndexed = /DICTIONARY/.test(encoding ?? "");
    if (first && (isOptional || isIndexed)) page = decompressPage(page, full, codec, compressors);
    // The marks of missing values come first: after their length, or in the second version outside what is compressed.
    const start = second ? second.repetition_levels_byte_length : isOptional ? 4 : 0;
    const end =
      start +
      (second?.definition_levels_byte_length ?? (isOptional ? Buffer.from(page.subarray(0, 4)).readUInt32LE() : 0));
    if (isOptional) checkRuns(page.subarray(start, end), 1, count);
    if (!isIndexed) continue;
    page = page.subarray(end);
    if (second && second.is_compressed !== false && full > end)
      page = decompressPage(page, full - end, codec, compressors);
    if (page[0] > 0) checkRuns(page.subarray(1), page[0], count - nulls);
  }
}
