/** Draws curves, dots and bands with Observable Plot. */

import * as Plot from "@observablehq/plot";
import { type Drawing, MARGIN, numberScale, plotMarkup } from "./axes.ts";
import { type Axis, type Chart, GREY, type Numbers, type Series, type Style } from "./figure.ts";
import { legible, shortened } from "./markup.ts";

const DASHES = { solid: undefined, dashed: "6 4", dotted: "1.5 3", "dash-dotted": "8 3 1.5 3" };
export const BAND_OPACITY = 0.22;
export const DOT_RADIUS = 2.6;
export const RING_RADIUS = 5;
const DODGE = 4;

export function strokeOf({ colour, line = "solid", thick }: Style): {
  stroke: string;
  strokeWidth: number;
  strokeDasharray?: string;
} {
  return { stroke: colour, strokeWidth: thick ? 2.4 : 1.3, strokeDasharray: DASHES[line] };
}

/** Holds all the values, with some room at both ends. */
function domainOf({ range, log }: Axis, values: Numbers, room: number): [number, number] {
  if (range) return range;
  const places = values
    .map((value) => (value === null ? Number.NaN : log ? Math.log(value) : value))
    .filter(Number.isFinite);
  const from = places.reduce((a, b) => Math.min(a, b), places[0] ?? 0);
  const to = places.reduce((a, b) => Math.max(a, b), places[0] ?? 1);
  const pad = to - from > 1e-9 * Math.abs(to) ? room * (to - from) : 0.1 * Math.abs(to) || 1;
  return log ? [Math.exp(from - pad), Math.exp(to + pad)] : [from - pad, to + pad];
}

/** The band, which goes beneath all lines, and the rest. */
function marksOf(series: Series, shared: Plot.MarkOptions, fillOpacity: number, log = false): Plot.Markish[] {
  const { colour, band, dots } = series;
  // Plot breaks a line where a value is NaN.
  const placed = (values: Numbers): number[] => values.map((y) => (y === null || (log && y <= 0) ? Number.NaN : y));
  const [y, y1, y2] = [series.y, band?.lower ?? [], band?.upper ?? []].map(placed);
  const [rows, along] = [[...series.x.keys()], { ...shared, x: series.x }];
  return [
    band && !dots && Plot.areaY(rows, { ...along, y1, y2, fill: colour, fillOpacity }),
    band && dots && Plot.ruleX(rows, { ...along, y1, y2, stroke: colour, strokeWidth: 1.3 }),
    series.line && Plot.line(rows, { ...along, y, ...strokeOf(series), strokeLinecap: "butt" }),
    dots && Plot.dot(rows, { ...along, y, r: DOT_RADIUS, fill: colour }),
    series.rings && Plot.dot(rows, { ...along, y, r: RING_RADIUS, stroke: colour, strokeWidth: 1.1 }),
  ].map((mark) => mark || null);
}

/** On a logarithmic axis, a few round values are themselves the ticks. */
function abscissaScale(axis: Axis, values: number[], room: number): Plot.ScaleOptions {
  const scale = numberScale(axis.label, domainOf(axis, values, room), axis.log);
  const ticks = [...new Set(values.map((value) => Number(value.toPrecision(12))))];
  const areRound = ticks.every((tick) => tick === Number(tick.toPrecision(3)));
  return axis.log && ticks.length <= 8 && areRound ? { ...scale, ticks } : scale;
}

function categoryScale(label: string, names: string[], width: number): Plot.ScaleOptions {
  const domain = [...new Set(names)];
  const most = Math.max(4, Math.floor((width - MARGIN.marginLeft) / domain.length / 6.5));
  const tickFormat = (name: string): string => shortened(legible(name), most);
  return {
    label: legible(label),
    labelAnchor: "center",
    type: "point",
    domain,
    ticks: domain.filter((name) => name.trim()),
    tickFormat,
    tickSize: 4,
  };
}

export function drawChart({ x, y, series, level, dodge }: Chart, width: number, document: Document): Drawing {
  const height = Math.round(Math.min(0.68 * width, 380)) + 24;
  const across = series.flatMap((one): (number | string)[] => one.x);
  const heights = series.flatMap(({ y, band }) => [y, band?.lower ?? [], band?.upper ?? []].flat());
  const opacity = BAND_OPACITY / Math.sqrt(series.filter(({ band }) => band).length || 1);
  const layers = series.map((one, i) => {
    const shared = { clip: Boolean(x.range ?? y.range), dx: dodge ? DODGE * (i - (series.length - 1) / 2) : 0 };
    return marksOf(one, shared, opacity, y.log);
  });
  const room = dodge ? 0.06 : series.some(({ dots }) => dots) ? 0.03 : 0;
  const markup = plotMarkup({
    document,
    width,
    height,
    x: across.every((value) => typeof value === "number")
      ? abscissaScale(x, across, room)
      : categoryScale(x.label, across.map(String), width),
    y: { ...numberScale(y.label, domainOf(y, [...heights, level ?? null], 0.04), y.log), grid: true },
    marks: [
      level === undefined ? null : Plot.ruleY([level], { stroke: GREY }),
      ...layers.map(([band]) => band),
      ...layers.map(([, ...rest]) => rest),
    ],
  });
  return { markup, height };
}
