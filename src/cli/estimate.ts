import { type EstimateOptions, estimateOf } from "../inference/estimate.ts";
import { volumeOf } from "../model/box.ts";
import { formatEntries } from "../report/table.ts";
import { type DataFlags, dataIn, dataReport, formatData } from "./data.ts";
import { deliver } from "./output.ts";

export async function estimateCommand(file: string, flags: DataFlags & EstimateOptions): Promise<void> {
  const result = estimateOf(await dataIn(file, flags, "estimate"), flags);
  const text = `${formatData(result.data)}\n\n${formatEntries(result.results)}`;
  await deliver(result, text, flags, async () => {
    const { resultFigures } = await import("../report/figures/results.ts");
    const { kind, dim, points, window } = result.data;
    const poisson = kind === "points" && points ? { dim, intensity: points / volumeOf(window) } : undefined;
    return dataReport("estimates", result, text, resultFigures(result, poisson));
  });
}
