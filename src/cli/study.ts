import { readBytes, readStart } from "../io/files.ts";
import { decodeStudy, startsAsResult } from "../io/study-file.ts";
import { LIMITS } from "../model/limits.ts";

/** Reads a study file and works on it. An error about the study gains its file and line. */
export async function withStudy<T>(file: string, work: (study: unknown) => T | Promise<T>): Promise<T> {
  const limit = startsAsResult(await readStart(file)) ? LIMITS.resultBytes : LIMITS.fileBytes;
  const { study, locate } = decodeStudy(await readBytes(file, limit), file);
  try {
    return await work(study);
  } catch (error) {
    throw locate(error);
  }
}
