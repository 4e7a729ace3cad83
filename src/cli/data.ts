/** What `estimate`, `test` and `fit` share: reading the data, and the report. */

import { DATA_LIMITS } from "../inference/data/limits.ts";
import type { Data, DataSummary } from "../inference/data/types.ts";
import type { EstimateResult } from "../inference/estimate.ts";
import { type ReadOptions, readData } from "../io/data-file.ts";
import { readBytes } from "../io/files.ts";
import { shellWord } from "../io/shell.ts";
import type { ResultKind } from "../model/result.ts";
import type { Figure } from "../report/plots/figure.ts";
import { formatNumber } from "../report/table.ts";
import type { OutputFlags } from "./flags.ts";
import { prepareOutput } from "./output.ts";
import { note } from "./terminal.ts";

export type DataFlags = ReadOptions & OutputFlags;

/** Says at once how the file was read, since that often explains an error which follows. */
export async function dataIn(file: string, flags: DataFlags, kind: ResultKind): Promise<Data> {
  const data = await readData(await readBytes(file, DATA_LIMITS.fileBytes), file, flags);
  for (const line of data.notes ?? []) note(line);
  await prepareOutput(flags, kind);
  return data;
}

/** The flags that are options of the library too. */
export function optionsIn<Flags extends DataFlags>(flags: Flags): Omit<Flags, "out" | "json" | "columns" | "decimal"> {
  const { out: _out, json: _json, columns: _columns, decimal: _decimal, ...options } = flags;
  return options;
}

export function formatData({ kind, points, pixels, window }: DataSummary): string {
  const box = window.map((bounds) => `[${bounds.map((bound) => formatNumber(bound, 12)).join(", ")}]`).join(" × ");
  return `${pixels ? `${pixels.join(" × ")} pixels` : `${points} ${kind}`} in ${box}`;
}

/** The SVGs and report.html. */
export async function dataReport(
  title: string,
  { notes }: EstimateResult,
  text: string,
  figures: Figure[],
  study?: Record<string, unknown>,
): Promise<Record<string, string>> {
  const [{ reportFiles }, { preformatted, section }] = await Promise.all([
    import("../report/report.ts"),
    import("../report/page.ts"),
  ]);
  const command = ["germgrain", ...process.argv.slice(2)].map(shellWord).join(" ");
  return reportFiles({
    title: `germgrain: ${title}`,
    results: [section("Results", [preformatted(text)])],
    figures,
    notes,
    study,
    command,
    needs: "the same files",
  });
}
