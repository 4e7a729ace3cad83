import type { TestResult } from "../../inference/test.ts";
import type { AnyEntry } from "../csv.ts";
import { COLOURS, type Figure, GREY, INK, type Numbers, type Series } from "../plots/figure.ts";
import { axisLabel, titleOf } from "./groups.ts";

/** A curve from data, and the range of the model's curves at each r of the measure. */
interface Envelope {
  observed: Numbers;
  lower: Numbers;
  upper: Numbers;
  /** The mean of the simulated curves. */
  central: Numbers;
  /** What the envelope is, such as "95% global envelope". */
  label: string;
  /** The outcome of the test, in words. */
  caption: string;
}

/** The data in their envelope, as they are and less the model's mean. Dots mark where they leave it. */
export function envelopeFigure(
  measure: AnyEntry,
  { observed, lower, upper, central, label, caption }: Envelope,
): Figure {
  const x = measure.r ?? [];
  const outside = observed.map((value, i) =>
    value !== null && (value < (lower[i] ?? value) || value > (upper[i] ?? value)) ? value : null,
  );
  const seriesOf = (shown: (values: Numbers) => Numbers): Series[] => [
    { label, colour: COLOURS[0], x, y: [], band: { lower: shown(lower), upper: shown(upper) } },
    { label: "mean of the model", colour: GREY, x, y: shown(central), line: "dashed" },
    { label: "data", colour: INK, x, y: shown(observed), line: "solid", thick: true },
    ...(outside.some((value) => value !== null)
      ? [{ label: "outside", colour: COLOURS[1], x, y: shown(outside), dots: true }]
      : []),
  ];
  const centred = (values: Numbers): Numbers =>
    values.map((value, i) => (value === null || central[i] === null ? null : value - central[i]));
  return {
    name: `${measure.stat}-envelope`,
    title: titleOf([measure]),
    caption,
    panels: [
      { x: { label: "r" }, y: { label: axisLabel(measure) }, series: seriesOf((values) => values) },
      { x: { label: "r" }, y: { label: "difference from the model's mean" }, series: seriesOf(centred) },
    ],
  };
}

/** A figure for each curve, and one for all single numbers. */
export function testFigures(result: TestResult, caption: string): Figure[] {
  const label = `${100 * (1 - result.level)}% global envelope`;
  const curves = result.results.flatMap((entry) => {
    if (!entry.r) return [];
    const [observed, central, lower, upper] = [entry.mean, entry.central, entry.lower, entry.upper].map((values) =>
      [values].flat(),
    );
    const figure = envelopeFigure(entry, { observed, central, lower, upper, label, caption });
    return [{ ...figure, name: `${entry.stat}-${entry.estimator}-envelope` }];
  });
  const panels = result.results
    .filter(({ r }) => !r)
    .map(({ stat, mean, central, lower, upper }) => ({
      x: { label: "" },
      y: { label: stat },
      series: [
        {
          label,
          colour: COLOURS[0],
          x: ["model"],
          y: [central].flat(),
          dots: true,
          band: { lower: [lower].flat(), upper: [upper].flat() },
        },
        { label: "data", colour: INK, x: ["data"], y: [mean].flat(), dots: true },
      ],
    }));
  return panels.length > 0
    ? [...curves, { name: "numbers-envelope", title: "Single numbers", caption, panels, columns: 3 }]
    : curves;
}
