/** A result stands for the study that it records. */

import { complaint, isMapping, quote, StudyError } from "./complaints.ts";
import { FORMAT_VERSION } from "./result.ts";

const WITH_A_STUDY: unknown[] = ["run", "theory", "fit"];

export function isResult(input: unknown): input is Record<string, unknown> {
  return isMapping(input) && "formatVersion" in input;
}

/** Whatever is no result is given back as it is. */
export function studyOf(input: unknown): unknown {
  if (!isResult(input)) return input;
  const { formatVersion, kind, study } = input;
  if (formatVersion !== FORMAT_VERSION) {
    throw complaint(["formatVersion"], formatVersion, `this germgrain reads ${FORMAT_VERSION}. Update germgrain`);
  }
  if (WITH_A_STUDY.includes(kind) && isMapping(study)) return study;
  const remedy =
    kind === "invert" ? "Take the proposal.yaml beside it" : "Take a study, or a result of run, theory or fit";
  throw new StudyError(["kind"], `a result of the kind ${quote(kind)} does not stand for a study. ${remedy}`);
}
