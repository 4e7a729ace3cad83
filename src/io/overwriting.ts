/** What a command may overwrite in its `--out` folder. */

import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "../model/errors.ts";
import type { ResultKind } from "../model/result.ts";
import { isResult } from "../model/stored.ts";

/** Names that a user may well have given to files of their own, and the commands that write them. */
const OUTPUTS: Record<string, ResultKind[]> = {
  "results.csv": ["run", "theory", "estimate", "test", "fit"],
  "report.html": ["run", "theory", "estimate", "test", "fit", "reproduce"],
  "replicates.csv": ["run"],
  "envelope.csv": ["test"],
  "fitted.yaml": ["fit"],
  "proposal.yaml": ["invert"],
};

/**
 * A command replaces only an earlier result of its own kind, which it gives back, or formulas, which cost nothing to
 * make again.
 */
export async function checkOverwriting(folder: string, kind: ResultKind): Promise<Record<string, unknown> | undefined> {
  const held: unknown = await readFile(join(folder, "result.json"), "utf8")
    .then(JSON.parse)
    .catch(() => undefined);
  const earlier = isResult(held) ? held : undefined;
  if (earlier?.kind === kind) return earlier;
  if (earlier && earlier.kind !== "theory") {
    throw new InputError(
      `${folder} holds a result of ${earlier.kind}, which this would overwrite. Name another folder`,
    );
  }
  const written = Object.keys(OUTPUTS).filter(
    (name) => OUTPUTS[name].includes(kind) && !(earlier && OUTPUTS[name].includes("theory")),
  );
  const foreign = [...(earlier ? [] : ["result.json"]), ...written].find((name) => existsSync(join(folder, name)));
  if (foreign) {
    throw new InputError(
      `${join(folder, foreign)} is in the way, and would be overwritten. Move it, or name another folder`,
    );
  }
  return undefined;
}
