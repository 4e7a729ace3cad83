/** The probe grid of a window, and the tiles that divide both. */

import { sidesOf } from "../model/box.ts";
import type { Box } from "../model/types.ts";

/** Probe k of an axis lies at the window's lower bound + (k + ½) × spacing. */
export interface Grid {
  window: Box;
  /** One for each axis. They are equal, except on images with oblong pixels. */
  spacing: number[];
  /** The number of probes on each axis. */
  probes: number[];
}

/** A part of the window. It owns the points in its half-open box, and a block of probes, which may be empty. */
export interface Tile {
  box: Box;
  firstProbe: number[];
  probes: number[];
}

/** Lengths that differ by less than this share are meant to be equal, and differ by rounding alone. */
export const ROUNDING = 1e-9;

export function gridOf(window: Box, spacing: number): Grid {
  const probes = sidesOf(window).map((side) => Math.floor(side / spacing + 0.5 + ROUNDING));
  return { window, spacing: window.map(() => spacing), probes };
}

/** Tile `index` when each axis is cut into `divisions` equal parts. The x axis counts fastest. */
export function tileOf(grid: Grid, divisions: number[], index: number): Tile {
  const tile: Tile = { box: [], firstProbe: [], probes: [] };
  let rest = index;
  grid.window.forEach(([lower, upper], axis) => {
    const parts = divisions[axis];
    const part = rest % parts;
    rest = (rest - part) / parts;
    const offset = (k: number): number => ((upper - lower) * k) / parts;
    const edge = (k: number): number => (k === parts ? upper : lower + offset(k));
    const probesBelow = (k: number): number =>
      k === parts ? grid.probes[axis] : Math.max(0, Math.ceil(offset(k) / grid.spacing[axis] - 0.5));
    tile.box.push([edge(part), edge(part + 1)]);
    tile.firstProbe.push(probesBelow(part));
    tile.probes.push(probesBelow(part + 1) - probesBelow(part));
  });
  return tile;
}

/** The distance of probe `index` from the nearer end of an axis, raised by rounding so that a tie with r counts as b ≥ r. */
export function probeBorder(grid: Grid, axis: number, index: number): number {
  const side = grid.window[axis][1] - grid.window[axis][0];
  const along = (index + 0.5) * grid.spacing[axis];
  return Math.max(0, Math.min(along, side - along)) * (1 + ROUNDING);
}

/** For each axis, `probeBorder` of the tile's probes. A probe's b is the least of its axes' values. */
export function probeBorders(grid: Grid, tile: Tile): Float64Array[] {
  return tile.probes.map((count, axis) => {
    const borders = new Float64Array(count);
    for (let k = 0; k < count; k++) borders[k] = probeBorder(grid, axis, tile.firstProbe[axis] + k);
    return borders;
  });
}

/** Calls `visit` with the index and the b of each of the tile's probes. */
export function eachProbe(grid: Grid, tile: Tile, visit: (index: number, border: number) => void): void {
  const [xs, ys = [Infinity], zs = [Infinity]] = probeBorders(grid, tile);
  let index = 0;
  for (const z of zs) {
    for (const y of ys) {
      const row = Math.min(y, z);
      for (const x of xs) visit(index++, Math.min(x, row));
    }
  }
}

/** Copies the mask of a block of `probes` into that of the whole grid, where the block starts at `corner`. */
export function pasteMask(whole: Uint8Array, grid: Grid, mask: Uint8Array, probes: number[], corner: number[]): void {
  const [[across, down = 1], [width, height = 1, depth = 1], [x, y = 0, z = 0]] = [grid.probes, probes, corner];
  for (let row = 0; row < height * depth; row++) {
    const line = (z + Math.floor(row / height)) * down + y + (row % height);
    whole.set(mask.subarray(row * width, (row + 1) * width), line * across + x);
  }
}
