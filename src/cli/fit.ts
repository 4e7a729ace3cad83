import { fit } from "../index.ts";
import type { FitOptions, FitResult } from "../inference/fit/fit.ts";
import { encodeStudy } from "../io/study-file.ts";
import { formatColumns, formatNumber } from "../report/table.ts";
import { type DataFlags, dataIn, dataReport, formatData, optionsIn } from "./data.ts";
import { deliver } from "./output.ts";
import { withStudy } from "./study.ts";
import { withProgress } from "./terminal.ts";

function formatFit({ data, parameters, results, bootstrap, contrastPValue }: FitResult): string {
  const rows = parameters.map(({ name, start, estimate, lower, upper, identified }) => [
    name,
    formatNumber(start, 4),
    formatNumber(estimate, 4),
    bootstrap > 0 ? [lower, upper].map((end) => (end === null ? "unbounded" : formatNumber(end, 4))).join(" to ") : "",
    identified ? "" : "not identified",
  ]);
  const quality =
    contrastPValue === null
      ? ""
      : ` Goodness of fit: p = ${formatNumber(contrastPValue, 2)}, from ${bootstrap} simulated data sets.`;
  return [
    formatData(data),
    formatColumns([["parameter", "start", "estimate", "95% interval", ""], ...rows]),
    `Fitted to ${results.map(({ stat }) => stat).join(" and ")}.${quality}`,
  ].join("\n\n");
}

export async function fitCommand(file: string, flags: DataFlags & FitOptions & { model: string }): Promise<void> {
  const data = await dataIn(file, flags, "fit");
  const result = await withStudy(flags.model, (model) =>
    withProgress((onProgress) => fit(data, { ...optionsIn(flags), model, onProgress })),
  );
  const text = formatFit(result);
  await deliver(result, text, flags, async () => {
    const { resultFigures } = await import("../report/figures/results.ts");
    const figures = resultFigures({ results: result.results.filter(({ r }) => r) });
    return {
      "fitted.yaml": encodeStudy(result.study),
      ...(await dataReport("fit", result, text, figures, result.study)),
    };
  });
}
