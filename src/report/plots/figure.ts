/** A figure as plain data. What it shows is decided apart from how `svg.ts` draws it. */

export type Numbers = (number | null)[];

export interface Axis {
  label: string;
  log?: boolean;
  /** What lies beyond is cut off. By default, all values fit. */
  range?: [number, number];
}

/** Series of one label share an entry in the legend. */
export interface Style {
  label?: string;
  colour: string;
  line?: "solid" | "dashed" | "dotted" | "dash-dotted";
  thick?: boolean;
  dots?: boolean;
  /** Open circles, wide enough to hold a dot. */
  rings?: boolean;
}

export interface Series extends Style {
  /** Numbers, or the names of categories. */
  x: number[] | string[];
  y: Numbers;
  /** Drawn as bars through dots, and otherwise as an area. */
  band?: { lower: Numbers; upper: Numbers };
}

export interface Chart {
  title?: string;
  x: Axis;
  y: Axis;
  series: Series[];
  /** A horizontal line to compare with. */
  level?: number;
  /** Moves the series a few pixels apart, so that their bars do not hide each other. */
  dodge?: boolean;
}

/** A disc, or a polygon, in the picture's units. */
export type Outline = { centre: number[]; radius: number } | { corners: number[][] };

export interface Picture {
  title?: string;
  /** One or two axes. */
  box: [number, number][];
  grains: { outline: Outline; colour: string }[];
  points: { at: number[]; colour: string }[];
  /** A grid that fills the box, x fastest: each pixel's position in `shades`. It lies beneath the grains. */
  raster?: { columns: number; pixels: Uint8Array; shades: Style[] };
}

export type Panel = Chart | Picture;

export interface Figure {
  /** Of its file, without the ending. */
  name: string;
  title: string;
  caption?: string;
  panels: Panel[];
  /** How many panels stand side by side. By default two. */
  columns?: number;
  /** In pixels. By default it suits a printed page. */
  panelWidth?: number;
}

export const INK = "#1a1a1a";
export const GREY = "#767676";

/** Okabe and Ito's colours, which colour-blind readers can tell apart, less the yellow that is lost on white. */
export const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];

/** Stops of the viridis scale, short of its yellow end. Its lightness rises, so it needs no colour vision. */
const RAMP = ["440154", "414487", "2a788e", "22a884", "7ad151", "dde318"];

/** The colour at `share`, from 0 to 1, of a scale for ordered values. */
export function rampColour(share: number): string {
  const place = share * (RAMP.length - 1);
  const stop = Math.min(Math.floor(place), RAMP.length - 2);
  const channels = [0, 2, 4].map((at) => {
    const [from, to] = [stop, stop + 1].map((k) => Number.parseInt(RAMP[k].slice(at, at + 2), 16));
    return Math.round(from + (place - stop) * (to - from));
  });
  return `#${channels.map((channel) => channel.toString(16).padStart(2, "0")).join("")}`;
}

/** The colour of the i-th of `count` things. */
export function colourOf(i: number, count: number): string {
  return count < COLOURS.length ? COLOURS[i] : rampColour(i / (count - 1));
}

/** The pointwise 95% band of a normal estimate. */
export function bandOf(mean: Numbers, se: Numbers): Series["band"] {
  const side = (z: number): Numbers =>
    mean.map((value, i) => (value === null || se[i] === null ? null : value + z * se[i]));
  return se.some((value) => value !== null) ? { lower: side(-1.96), upper: side(1.96) } : undefined;
}
