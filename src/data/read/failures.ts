import { UsageError, VolbookError } from "../../base/errors.js";

/** A series, or a whole file, that could not be read. */
export interface Failure {
  name: string;
  message: string;
}

/** Runs a step for one series. With a list for `failures`, a fault in its data goes there and gives null. */
export function attempt<T>(name: string, failures: Failure[] | undefined, step: () => T): T | null {
  try {
    return step();
  } catch (error) {
    if (!failures || !(error instanceof VolbookError) || error instanceof UsageError) throw error;
    failures.push({ name, message: error.message });
    return null;
  }
}
