/** The input is at fault. The message names the place, the value found and what is allowed. */
export class InputError extends Error {
  override name = "InputError";
}

/** The input is sound, but the run could not finish. The message names the cause and the remedy. */
export class RunError extends Error {
  override name = "RunError";
}
