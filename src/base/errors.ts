/** A fault in the user's data or request. Its message names the place, the cause and the cure, and needs no stack. */
export class VolbookError extends Error {
  override name = "VolbookError";
}

/** An option that is wrong whatever the data. The command line exits with status 2. */
export class UsageError extends VolbookError {
  override name = "UsageError";
}

/** The result, or the error that the data caused. A wrong option or a fault of ours is still thrown. */
export function attempt<T>(work: () => T): T | VolbookError {
  try {
    return work();
  } catch (error) {
    if (error instanceof VolbookError && !(error instanceof UsageError)) return error;
    throw error;
  }
}

/** The first sentence of a message, which is its cause without its cure. */
export const causeOf = (message: string): string => message.split(/(?<=\.)\s(?=[A-Z])/)[0];
