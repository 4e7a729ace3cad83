/**
 * The integer coordinates in which the kernels work on one tile, and the nested boxes that its halos fill.
 *
 * A position is a whole number of quanta from the frame's origin, within ±2³⁰ on each axis, so a difference fits an
 * i32. Each layer has a quantum of its own. To compare two layers, shift the finer position right.
 */

import type { Tile } from "../estimators/grid.ts";
import { type DistancesQuery, type HistogramQuery, reachOf } from "../estimators/queries.ts";
import { InputError } from "../model/errors.ts";
import type { Box } from "../model/types.ts";
import type { Blueprint } from "./blueprint.ts";
import type { Request } from "./contract.ts";
import type { Layer } from "./layers.ts";

/** Three axes always. On those that the model lacks, every position and cell is 0. */
export type Triple = [number, number, number];

/** Half-open, in quanta. */
export interface LatticeBox {
  min: Triple;
  max: Triple;
}

export interface LayerFrame {
  /** In the study's units; a power of two. */
  quantum: number;
  /** log₂ of this quantum over the first layer's. It is below 32, and never falls from layer to layer. */
  shift: number;
  /** A cell is 2^bits quanta wide. */
  bits: number;
  /** The block of cells whose germs are needed, and the position of its lower corner. */
  firstCell: Triple;
  cells: Triple;
  corner: Triple;
  /** The points (germs or daughters) that matter. */
  points: LatticeBox;
  /** Those whose hard-core rivals all lie in `points`. They get grains, and are the rivals in thinning. */
  rivals: LatticeBox;
  /** The tile and its margin. A particle that lies in it, or whose circumscribed ball meets it, is thinned and kept. */
  target: LatticeBox;
}

export interface Widths {
  /** How far the target reaches beyond the tile. */
  margin: number;
  /** Thinning is right for the grains up to this circumradius. Infinity where it is right for all. */
  allowance: number;
}

export interface Frame extends Widths {
  tile: Tile;
  /** In the study's units. */
  origin: Triple;
  layers: LayerFrame[];
  /** The tile's box, in the first layer's quanta. */
  inner: LatticeBox;
  /** The window likewise, but cut to the range of positions: it tells what is inside, and `gaps` how far inside. */
  window: LatticeBox;
  /** In the study's units: from the window's lower bound up to `inner.min`, and from `inner.max` up to its upper bound. */
  gaps: { below: Triple; above: Triple };
  /** Whether the target holds the whole window. */
  whole: boolean;
}

const RANGE = 2 ** 30;
/** A wider search would leave too few lattice steps between neighbours. */
const FEWEST_SEARCH_BITS = 14;

export const TOO_FAR_REMEDY =
  "Ask for smaller r, or, if the model leaves (almost) no points, for statistics that do not need the nearest one.";

/** How far a query searches in a frame, and whether a search in vain leaves the pass unsettled. */
export function searchOf(query: HistogramQuery | DistancesQuery, frame: Frame): { limit: number; mustFind: boolean } {
  const reach = reachOf(query, []);
  if (reach <= frame.margin || (frame.whole && query.view !== "process")) return { limit: reach, mustFind: false };
  return { limit: frame.margin, mustFind: true };
}

/** How far beyond the target a layer's rivals in thinning lie: they meet a grain that meets the target. */
export function rivalHalo({ thinning }: Blueprint, layer: Layer, allowance: number): number {
  if (!thinning) return layer.bound;
  // Under `radius` a grain fears only larger ones, so a layer's own bound covers all whom it can beat.
  return layer.bound + 2 * (thinning.weights === "radius" ? layer.bound : allowance);
}

export function frameOf({ blueprint, grid, queries }: Request, tile: Tile, widths: Widths): Frame {
  const { window } = grid;
  const seesBeyond = queries.some((query) => ("view" in query ? query.view === "process" : query.kind !== "count"));
  const wide = widen(tile.box, widths.margin);
  const target = seesBeyond ? wide : intersect(wide, window);
  const { origin, layers } = fitLayers(blueprint, tile, target, widths.allowance);
  const { quantum } = layers[0];
  const inner = latticeBox(tile.box, origin, quantum);
  return {
    ...widths,
    tile,
    origin,
    layers,
    inner,
    window: latticeBox(window, origin, quantum),
    gaps: {
      below: triple(window, ([lower], axis) => origin[axis] - lower + inner.min[axis] * quantum, 0),
      above: triple(window, ([, upper], axis) => upper - origin[axis] - inner.max[axis] * quantum, 0),
    },
    whole: window.every(([lower, upper], axis) => wide[axis][0] <= lower && wide[axis][1] >= upper),
  };
}

/** Every layer at the blueprint's resolution, or as near to it as the range of an i32 allows. */
function fitLayers(blueprint: Blueprint, tile: Tile, target: Box, allowance: number): Pick<Frame, "origin" | "layers"> {
  const hardcore = blueprint.hardcore?.distance ?? 0;
  const reach = blueprint.cluster?.reach ?? 0;
  const centre = tile.box.map(([lower, upper]) => (lower + upper) / 2);
  const spread = Math.max(...target.flatMap((ends, axis) => ends.map((end) => Math.abs(end - centre[axis]))));

  let quantum = 0;
  const quanta = blueprint.layers.map((layer) => {
    // Daughters of the outermost cells lie one more reach out, and the origin is up to two cells off centre.
    const extent = spread + rivalHalo(blueprint, layer, allowance) + hardcore + 2 * reach + 3 * layer.cell;
    quantum = Math.max(quantum, layer.cell / 2 ** blueprint.bits, 2 ** Math.ceil(Math.log2(extent / RANGE)));
    if (layer.cell / quantum < 2 ** FEWEST_SEARCH_BITS) {
      throw new InputError(
        `A tile would have to look ${extent.toPrecision(3)} around it, which is too far for this intensity. ${TOO_FAR_REMEDY}`,
      );
    }
    return quantum;
  });

  const origin = triple(centre, (x) => Math.round(x / quantum) * quantum, 0);
  const layers = blueprint.layers.map((layer, index): LayerFrame => {
    const step = quanta[index];
    // A few quanta on each box absorb the rounding of offsets and distances.
    const slack = 2 * step;
    const rivals = widen(target, rivalHalo(blueprint, layer, allowance) + 2 * slack);
    const points = widen(rivals, hardcore * (1 + 1e-6) + slack);
    const germs = widen(points, reach * (1 + 1e-6) + slack);
    const firstCell = triple(germs, ([lower]) => Math.floor(lower / layer.cell), 0);
    return {
      quantum: step,
      shift: Math.round(Math.log2(step / quanta[0])),
      bits: Math.round(Math.log2(layer.cell / step)),
      firstCell,
      cells: triple(germs, ([, upper], axis) => Math.ceil(upper / layer.cell) - firstCell[axis], 1),
      corner: triple(germs, (_, axis) => (firstCell[axis] * layer.cell - origin[axis]) / step, 0),
      points: latticeBox(points, origin, step),
      rivals: latticeBox(rivals, origin, step),
      target: latticeBox(widen(target, slack), origin, step),
    };
  });
  return { origin, layers };
}

function triple<T>(axes: T[], value: (item: T, axis: number) => number, unused: number): Triple {
  const at = (axis: number): number => (axis < axes.length ? value(axes[axis], axis) : unused);
  return [at(0), at(1), at(2)];
}

function widen(box: Box, width: number): Box {
  return box.map(([lower, upper]) => [lower - width, upper + width]);
}

function intersect(box: Box, other: Box): Box {
  return box.map(([lower, upper], axis) => [Math.max(lower, other[axis][0]), Math.min(upper, other[axis][1])]);
}

/** The lattice positions x with lower ≤ x < upper. Dividing by a power of two is exact, so neighbours share an edge. */
function latticeBox(box: Box, origin: Triple, quantum: number): LatticeBox {
  const edge = (x: number, axis: number): number =>
    Math.max(-RANGE, Math.min(RANGE, Math.ceil(x / quantum) - origin[axis] / quantum));
  return {
    min: triple(box, ([lower], axis) => edge(lower, axis), 0),
    max: triple(box, ([, upper], axis) => edge(upper, axis), 1),
  };
}
