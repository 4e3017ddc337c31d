import { checkMemory, LIMITS, overLimit } from "./grid.js";

const [COMMA, COLON, QUOTE, LIST, RECORD] = Buffer.from(',:"[{');

/** Refuses JSON that is too large to parse, from a count of what it holds. */
export function checkJsonSize(name: string, bytes: Buffer): void {
  if (bytes.length > LIMITS.jsonBytes) throw overLimit(name, "the JSON", "jsonBytes", "Save it as CSV.");
  let [values, containers, dates] = [0, 0, 0];
  for (let i = 0; i < bytes.length; i++) {
    const byte = bytes[i];
    if (byte === COMMA) values++;
    else if (byte === LIST || byte === RECORD) containers++;
    // A key that ends in a digit or a Z is as a rule a date, and unlike the name of a field is stored each time.
    else if (byte === COLON && bytes[i - 1] === QUOTE && (bytes[i - 2] <= 57 || bytes[i - 2] === 90)) dates++;
  }
  if (values > LIMITS.values) throw overLimit(name, "the JSON", "values", "Save it as CSV.");
  // Bytes of V8's heap for each, with the copies that are made on the way to a table.
  checkMemory(name, 3 * bytes.length + 32 * values + 80 * containers + 250 * dates, "Save it as CSV.");
}
