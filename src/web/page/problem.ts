import { type Path, StudyError } from "../../model/complaints.ts";
import { InputError, RunError } from "../../model/errors.ts";

/** An error as it travels from a worker. */
export interface Problem {
  message: string;
  /** Its place in the study, if it has one. */
  path?: Path;
}

export function problemOf(error: unknown): Problem {
  if (error instanceof StudyError) return { message: error.message, path: error.path };
  const isExpected = error instanceof InputError || error instanceof RunError;
  return { message: isExpected ? error.message : `germgrain failed unexpectedly (${error}).` };
}
