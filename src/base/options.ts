import { UsageError } from "./errors.js";
import { announce } from "./events.js";

/** Holds the flags of the running command. The environment carries them to its threads and to a report's cells. */
const FLAGS = "VOLBOOK_COMMAND_FLAGS";

/** From now on, messages name these flags, such as `--date-order`, in place of the options that they set. */
export function speakInFlags(flags: string[]): void {
  process.env[FLAGS] = flags.join(" ");
}

/** The environment in which `verify` runs a package of the first release, which let a wild residual count in full. */
export const UNTAMED = { VOLBOOK_UNTAMED: "1" };

export const isUntamed = (): boolean => process.env.VOLBOOK_UNTAMED === UNTAMED.VOLBOOK_UNTAMED;

const isFlag = (flag: string): boolean => process.env[FLAGS]?.split(" ").includes(flag) ?? false;
const flagOf = (name: string): string => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

/** An option's bare name for the caller, as the subject of a message: `dateOrder`, or `--date-order`. */
export const optionName = (name: string, flag = flagOf(name)): string => (isFlag(flag) ? flag : name);

/**
 * An option as the caller would give it, for a cure: `dateOrder: "dmy"` in code, and `--date-order dmy` under a command
 * that has that flag. With no value it is `the option dateOrder`, or `--date-order`.
 */
export function option(name: string, value?: string | number | boolean, flag = flagOf(name)): string {
  const written = value === false ? flag.replace("--", "--no-") : flag;
  if (isFlag(written)) return value === undefined || typeof value === "boolean" ? written : `${flag} ${value}`;
  return value === undefined ? `the option ${name}` : `${name}: ${JSON.stringify(value)}`;
}

/** Several results of `option`, to be given at once. */
export const together = (options: string[]): string =>
  options[0].startsWith("--") ? options.join(" ") : `{ ${options.join(", ")} }`;

function shown(value: unknown): string {
  if (typeof value === "string") return `"${value}"`;
  if (Array.isArray(value)) return "a list";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

/** The value, if it is one of the choices. */
export function oneOf<T extends string>(name: string, value: unknown, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  throw new UsageError(`${optionName(name)} cannot be ${shown(value)}. Use one of: ${choices.join(", ")}.`);
}

/** The value, if it is a whole number within the limits. */
export function wholeNumber(name: string, value: unknown, least: number, most = Number.POSITIVE_INFINITY): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= least && value <= most) return value;
  const range = Number.isFinite(most) ? `from ${least} to ${most}` : `of ${least} or more`;
  throw new UsageError(`${optionName(name)} cannot be ${shown(value)}. Use a whole number ${range}.`);
}

/** The value, if it lies strictly between 0 and 1. */
export function probability(name: string, value: unknown): number {
  if (typeof value === "number" && value > 0 && value < 1) return value;
  throw new UsageError(
    `${optionName(name)} cannot be ${shown(value)}. Use a number between 0 and 1, such as 0.05 for 5%.`,
  );
}

/** Refuses a misspelt option, which would otherwise give the default's answer in silence. */
export function knownOptions(caller: string, options: object, known: readonly string[]): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    const fault = `${caller} takes its options as an object, such as { ${known[0]}: ... }`;
    if (typeof options !== "number") throw new UsageError(`${fault}, and was given ${shown(options)}.`);
    // `list.map(fit)` passes an index, and does no harm.
    announce("note", { message: `${fault}. The number in their place was ignored.` });
  }
  for (const key of Object.keys(options)) {
    if (known.includes(key)) continue;
    throw new UsageError(`${caller} has no option "${key}". Its options are: ${known.join(", ")}.`);
  }
}

export function flag(name: string, value: unknown): boolean {
  if (typeof value === "boolean") return value;
  throw new UsageError(`${name} cannot be ${JSON.stringify(value)}. Use true or false.`);
}

/** Whether a value is an object with fields, and not a list. */
export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** A list of horizons, checked, in ascending order and without repeats. */
export function horizonList(option: string, given: number[], most = 100_000): number[] {
  const horizons = [given].flat().map((horizon) => wholeNumber(`Each of ${option}`, horizon, 1, most));
  if (horizons.length === 0) throw new UsageError(`${option} is empty. Give a list such as [1, 5].`);
  return [...new Set(horizons)].sort((a, b) => a - b);
}
