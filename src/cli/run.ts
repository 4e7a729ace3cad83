import { join } from "node:path";
import { type Result, type RunOptions, run } from "../index.ts";
import { withFile } from "../io/files.ts";
import { InputError } from "../model/errors.ts";
import { parseStudy } from "../model/parse.ts";
import { replicateRows, replicatesHeader } from "../report/csv.ts";
import { formatRun } from "../report/table.ts";
import { requireAgreement, requireTestable } from "./check.ts";
import type { EngineFlags, OutputFlags } from "./flags.ts";
import { deliver, prepareOutput } from "./output.ts";
import { withStudy } from "./study.ts";
import { note, withProgress } from "./terminal.ts";

interface RunFlags extends EngineFlags, OutputFlags {
  replicates?: number;
  check?: boolean;
  keepReplicates?: boolean;
}

function runKeepingReplicates(study: unknown, options: RunOptions, file: string): Promise<Result> {
  let headed = false;
  return withFile(file, (append) =>
    run(study, {
      ...options,
      onReplicate(replicate) {
        append((headed ? "" : replicatesHeader(replicate)) + replicateRows(replicate));
        headed = true;
      },
    }),
  );
}

export async function runCommand(file: string, flags: RunFlags): Promise<void> {
  const { out, json, check, keepReplicates, ...settings } = flags;
  if (keepReplicates && !out) throw new InputError("--keep-replicates needs --out, the folder to write them to");
  const result = await withStudy(file, async (study) => {
    const { variants } = parseStudy(study, settings);
    if (check) requireTestable(variants);
    await prepareOutput(flags);
    return withProgress((onProgress) => {
      const options = { ...settings, onProgress, onNote: note };
      return keepReplicates && out
        ? runKeepingReplicates(study, options, join(out, "replicates.csv"))
        : run(study, options);
    });
  });
  await deliver(result, formatRun(result), { out, json });
  if (check) requireAgreement(result);
}
