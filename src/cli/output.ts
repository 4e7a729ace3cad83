/** What commands do with a result: `--out`, `--json`, or a table. */

import { existsSync } from "node:fs";
import { join } from "node:path";
import { CHECKPOINT_FILE, prepareFolder, writeAtomically } from "../io/files.ts";
import { checkOverwriting } from "../io/overwriting.ts";
import { InputError } from "../model/errors.ts";
import type { ResultKind, TheoryResult } from "../model/result.ts";
import { type AnyEntry, resultsCsv } from "../report/csv.ts";
import type { OutputFlags } from "./flags.ts";
import { note, print, printJson, say } from "./terminal.ts";

/** Call this before the work, so that a bad `--out` costs nothing. */
export async function prepareOutput({ out }: OutputFlags, kind: ResultKind): Promise<void> {
  if (out === undefined) return;
  if (existsSync(join(out, CHECKPOINT_FILE))) {
    throw new InputError(`${out} holds a run, whose results this would overwrite. Name another folder`);
  }
  await checkOverwriting(out, kind);
  await prepareFolder(out);
}

/** Further files for `--out`, by name. They are made only if they are wanted. */
type Files = () => Promise<Record<string, string | Uint8Array>>;

/** The plots and report.html of a study's result. The plotting library is slow to load, so it waits until then. */
export function plotsOf(result: TheoryResult): Files {
  return async () => {
    const [{ studyFiles }, { sample }] = await Promise.all([import("../report/report.ts"), import("../index.ts")]);
    return studyFiles(result, sample);
  };
}

/** Prints first, so that the numbers are not lost if the disk fails. `text` is what to show without `--json`. */
export async function deliver(
  result: { results?: AnyEntry[]; notes?: string[] },
  text: string,
  { out, json }: OutputFlags,
  files?: Files,
): Promise<void> {
  for (const line of result.notes ?? []) note(line);
  if (json) printJson(result);
  else print(text);
  if (out === undefined) return;
  await writeAtomically(join(out, "result.json"), `${JSON.stringify(result)}\n`);
  if (result.results) await writeAtomically(join(out, "results.csv"), resultsCsv(result.results));
  for (const [name, contents] of Object.entries((await files?.()) ?? {}))
    await writeAtomically(join(out, name), contents);
  say(`Wrote the results to ${out}`);
}
