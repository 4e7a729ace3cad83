/** The frame that charts and pictures share, drawn by Observable Plot. */

import * as Plot from "@observablehq/plot";
import { legible } from "./markup.ts";

export const FONT_SIZE = 12;
export const MARGIN = { marginLeft: 74, marginRight: 18, marginTop: 10, marginBottom: 44 };

/** A panel's markup, with its corner at the origin. */
export interface Drawing {
  markup: string;
  height: number;
}

/** Without the separators of thousands, which other countries read as a decimal point. */
function tickText(value: number): string {
  const rounded = Number(value.toPrecision(12));
  const isExtreme = rounded !== 0 && (Math.abs(rounded) < 1e-4 || Math.abs(rounded) >= 1e8);
  return (isExtreme ? rounded.toExponential() : String(rounded)).replaceAll("-", "−");
}

/** On a logarithmic axis, 1, 2 and 5 times the powers of ten, or fewer where there are many. */
function logTicks([from, to]: [number, number]): number[] | undefined {
  const [first, last] = [Math.floor(Math.log10(from)), Math.ceil(Math.log10(to))];
  const step = Math.ceil((last - first + 1) / 8);
  const powers = Array.from({ length: last - first + 1 }, (_, k) => first + k).filter((power) => power % step === 0);
  const ticks = powers
    .flatMap((power) => (to / from > 300 ? [1] : [1, 2, 5]).map((digit) => Number(`${digit}e${power}`)))
    .filter((tick) => from <= tick && tick <= to);
  return ticks.length >= 2 ? ticks : [from, to].map((end) => Number(end.toPrecision(2)));
}

export function numberScale(label: string, domain: [number, number], log = false): Plot.ScaleOptions {
  return {
    label: legible(label),
    labelAnchor: "center",
    labelArrow: "none",
    domain,
    type: log ? "log" : "linear",
    ticks: log ? logTicks(domain) : 5,
    tickFormat: tickText,
    tickSize: 4,
  };
}

/** The plot's marks and axes, without the element and the style sheet that Plot wraps them in. */
export function plotMarkup(options: Plot.PlotOptions): string {
  const plot = Plot.plot({ ...MARGIN, ...options, marks: [...(options.marks ?? []), Plot.frame({ stroke: "#555" })] });
  const parts = [...plot.children].filter(({ localName }) => localName !== "style").map((part) => part.outerHTML);
  return `<g text-anchor="middle">${parts.join("")}</g>`;
}
