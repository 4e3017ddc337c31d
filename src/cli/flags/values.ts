// Parsers of the text that follows a flag.
import { InvalidArgumentError } from "commander";

export function count(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("Use a whole number.");
  return Number(text);
}

export const words = (text: string): string[] => text.split(",").map((word) => word.trim());

export function positive(text: string): number {
  if (!/^(\d+\.?\d*|\.\d+)$/.test(text)) throw new InvalidArgumentError("Use a positive number, with a decimal point.");
  return Number(text);
}

export const numbers = (text: string): number[] => words(text).map(positive);

export const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function number(text: string): number {
  if (text.trim() === "" || !Number.isFinite(Number(text))) throw new InvalidArgumentError("Use a number.");
  return Number(text);
}

export function money(text: string): number {
  if (/^[+-]?(\d+\.?\d*|\.\d+)(e\+?\d+)?$/i.test(text)) return Number(text);
  throw new InvalidArgumentError(
    "Use a number with no separators, such as 1000000 or 1e6, and a negative one for a short position.",
  );
}

export function positiveMoney(text: string): number {
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError("Use a positive number with no separators, such as 1000000 or 1e6.");
}
