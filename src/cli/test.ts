import { test } from "../index.ts";
import type { TestEntry, TestOptions, TestResult } from "../inference/test.ts";
import { valueAtR } from "../model/result.ts";
import { envelopeCsv } from "../report/csv.ts";
import { testFigures } from "../report/figures/envelope.ts";
import { formatColumns, formatNumber } from "../report/table.ts";
import { type DataFlags, dataIn, dataReport, formatData, optionsIn } from "./data.ts";
import { deliver } from "./output.ts";
import { withStudy } from "./study.ts";
import { withProgress } from "./terminal.ts";

function verdictOf({ model, pValue, level, simulations }: TestResult): string {
  const outcome = pValue <= level ? "rejected" : "not rejected";
  return `${model ? "The model" : "Complete randomness"} is ${outcome} at ${100 * level}%: p = ${formatNumber(pValue, 3)}, from ${simulations} simulations.`;
}

/** Where the data leave the envelope; for a single number, also its value. */
function departureOf({ r, mean, lower, upper }: TestEntry): string {
  const sides = (["below", "above"] as const).flatMap((side) => {
    const at = (r ?? [0]).filter((_, i) => {
      const [value, bound] = [mean, side === "below" ? lower : upper].map((values) => valueAtR(values, i) ?? NaN);
      return side === "below" ? value < bound : value > bound;
    });
    const span = [...new Set([at[0], at[at.length - 1]])].map((x) => formatNumber(x ?? null, 3)).join(" to ");
    return at.length === 0 ? [] : [r ? `${side} at r = ${span}` : side];
  });
  const where = sides.join("; ") || "inside";
  return r ? where : `${formatNumber(valueAtR(mean, 0), 4)}, ${where}`;
}

function formatTest(result: TestResult): string {
  const rows = result.results.map((entry) => [
    entry.stat,
    entry.estimator,
    departureOf(entry),
    formatNumber(entry.pValue, 3),
    entry.asymptoticPValue === undefined ? "" : formatNumber(entry.asymptoticPValue, 3),
  ]);
  const table = formatColumns([["statistic", "estimator", "data and envelope", "p alone", "asymptotic p"], ...rows]);
  return [formatData(result.data), table, verdictOf(result)].join("\n\n");
}

export async function testCommand(file: string, flags: DataFlags & TestOptions & { model?: string }): Promise<void> {
  const data = await dataIn(file, flags, "test");
  const against = (model: unknown): Promise<TestResult> =>
    withProgress((onProgress) => test(data, { ...optionsIn(flags), model, onProgress }));
  const result = await (flags.model === undefined ? against(undefined) : withStudy(flags.model, against));
  const text = formatTest(result);
  await deliver(result, text, flags, async () => ({
    "envelope.csv": envelopeCsv(result),
    ...(await dataReport(
      "test",
      result,
      text,
      testFigures(result, verdictOf(result)),
      result.model ? { model: result.model, seed: result.seed } : undefined,
    )),
  }));
}
