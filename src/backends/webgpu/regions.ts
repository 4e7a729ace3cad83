/** Passes as the shaders take them: a region for each layer (see shaders/regions.wgsl). */

import { product } from "../../numerics/lists.ts";
import type { Pass } from "../contract.ts";
import type { LatticeBox, LayerFrame, Triple } from "../frame.ts";
import { FAR } from "./constants.ts";
import { SHADERS } from "./generated/shaders.ts";
import type { Setup } from "./setup.ts";
import { addSights, probesOf } from "./sights.ts";
import { expectation, mostOf, runsOfParent } from "./strategy.ts";
import { type Fields, pack, structOf } from "./structs.ts";
import { Tables } from "./tables.ts";

const REGION = structOf(SHADERS.regions, "Region");

/** The cells, bins and probes of some passes, and the germs and points that they are expected to have. */
export interface Load {
  cells: number;
  bins: number;
  probes: number;
  /** In all the cells, within reach of the box of the points, and in that box. */
  germsDrawn: number;
  germs: number;
  points: number;
  /** Into which the germs of each cell are cut. */
  runsOfCell: number;
}

/** What passes with the same frame and the same law of the germs have in common. */
export interface Draft {
  regions: { words: Uint32Array; cells: number; bins: number }[];
  load: Load;
}

export interface Regions {
  words: Uint32Array<ArrayBuffer>;
  /** What follows the setup's tables. */
  tables: Tables;
}

export function totalLoad(loads: Load[]): Load {
  const total = { cells: 0, bins: 0, probes: 0, germsDrawn: 0, germs: 0, points: 0, runsOfCell: 1 };
  for (const load of loads) {
    total.cells += load.cells;
    total.bins += load.bins;
    total.probes += load.probes;
    total.germsDrawn += load.germsDrawn;
    total.germs += load.germs;
    total.points += load.points;
    total.runsOfCell = Math.max(total.runsOfCell, load.runsOfCell);
  }
  return total;
}

export function draftOf(setup: Setup, pass: Pass): Draft {
  const layers = pass.frame.layers.map((_, layer) => draftLayer(setup, pass, layer));
  const contacts = setup.fields.filter((field) => field.of === "contact");
  const probes = contacts.reduce((sum, { mask }) => sum + product(probesOf(pass.frame, mask)), 0);
  return {
    regions: layers.map(({ words, load }) => ({ words, cells: load.cells, bins: load.bins })),
    load: { ...totalLoad(layers.map(({ load }) => load)), probes },
  };
}

function draftLayer(setup: Setup, pass: Pass, layer: number): { words: Uint32Array; load: Load } {
  const { blueprint } = setup.request;
  const { dim, cluster } = blueprint;
  const { daughters, binnedDaughters } = setup.strategy;
  const own = pass.frame.layers[layer];
  const germsOfCell = expectation(pass.germs[layer]);
  // In germs a cubic quantum.
  const density = germsOfCell / 2 ** (own.bits * dim);
  const germs = widen(own.points, dim, cluster ? Math.ceil((cluster.reach * (1 + 1e-6)) / own.quantum) + 2 : 0);
  const { bins, binShift } = binsOf(own, dim, density * binnedDaughters);
  const volume = ({ min, max }: LatticeBox): number => product(max.map((end, axis) => end - min[axis]));
  const words = pack(REGION, {
    ...frameFields(setup, pass, layer),
    ...boxFields("germs", germs),
    bins,
    binShift,
  });
  const cells = product(own.cells);
  const points = density * volume(own.points) * daughters.mean;
  const runsOfCell = runsOfParent({ mean: germsOfCell, most: mostOf(pass.germs[layer]) });
  const germsDrawn = cells * germsOfCell;
  return {
    words,
    load: { cells, bins: product(bins), probes: 0, germsDrawn, germs: density * volume(germs), points, runsOfCell },
  };
}

function frameFields({ request: { blueprint }, radii, strategy }: Setup, { frame }: Pass, layer: number): Fields {
  const { dim, seed, intensity, spacing, hardcore, layers } = blueprint;
  const { firstCell, cells, corner, bits, shift, points, rivals, target } = frame.layers[layer];
  const { quantum } = frame.layers[0];
  const edges = (ends: Triple): Triple => ends.map((end) => Math.ceil(end / 2 ** shift)) as Triple;
  const coarsen = ({ min, max }: LatticeBox): LatticeBox => ({ min: edges(min), max: edges(max) });
  const walled = (gaps: number[]): number[] => gaps.map((gap, axis) => (axis < dim ? gap : FAR));
  const typical = (density: number): number => density ** (-1 / dim);
  const trial = (length: number): number => Math.max(4, length / quantum);
  return {
    ...{ seed, layer, layers: layers.length, firstCell, cells, corner, bits, shift, quantum, radii: radii[layer] },
    ...boxFields("points", points),
    ...boxFields("rivals", rivals),
    ...boxFields("target", target),
    ...boxFields("tile", coarsen(frame.inner)),
    ...boxFields("window", coarsen(frame.window)),
    gapBelow: walled(frame.gaps.below),
    gapAbove: walled(frame.gaps.above),
    bound: layers[layer].bound / quantum,
    allowance: Math.min(frame.allowance / quantum, FAR),
    hardcore: (hardcore?.distance ?? 0) / quantum,
    contactTrial: trial(2 * typical(intensity * strategy.binnedDaughters)),
    neighbourTrial: trial(
      Math.max(Math.min(spacing, typical(intensity * strategy.daughters.mean)), 2 * (hardcore?.distance ?? 0)),
    ),
  };
}

function boxFields(name: string, { min, max }: LatticeBox): Fields {
  return { [`${name}Min`]: min, [`${name}Max`]: max };
}

function widen({ min, max }: LatticeBox, dim: number, width: number): LatticeBox {
  const move = (ends: Triple, by: number): Triple => ends.map((end, axis) => (axis < dim ? end + by : end)) as Triple;
  return { min: move(min, -width), max: move(max, width) };
}

/** Rows a little wider than the points are apart, cut into bins of a point or two. Sides are powers of two. */
function binsOf({ points }: LayerFrame, dim: number, density: number): { bins: number[]; binShift: number[] } {
  const shiftFor = (side: number): number => Math.max(1, Math.min(30, Math.round(Math.log2(side))));
  const across = shiftFor(1.5 * density ** (-1 / dim));
  const along = shiftFor(1.5 / (density * 2 ** (across * (dim - 1))));
  const binShift = [along, dim > 1 ? across : 0, dim > 2 ? across : 0];
  return {
    binShift,
    bins: binShift.map((shift, axis) => Math.ceil((points.max[axis] - points.min[axis]) / 2 ** shift)),
  };
}

/** Copies each pass's draft, and fills in what depends on the replicate and on its place in the batch. */
export function regionsOf(setup: Setup, passes: Pass[], drafts: Draft[]): Regions {
  const tables = new Tables(setup.tables.length);
  const words = new Uint32Array(passes.length * drafts[0].regions.length * REGION.words);
  const { fields } = REGION;
  let [at, cellBase, binBase] = [0, 0, 0];
  passes.forEach(({ replicate, frame, germs }, index) => {
    const sights = tables.once(frame, () => addSights(tables, setup.request, setup.fields, frame));
    drafts[index].regions.forEach((region, layer) => {
      words.set(region.words, at);
      words[at + fields.seed.at + 2] = replicate;
      words[at + fields.cellBase.at] = cellBase;
      words[at + fields.binBase.at] = binBase;
      words[at + fields.sights.at] = sights;
      words[at + fields.germCounts.at] = tables.addCounts(germs[layer]);
      at += REGION.words;
      cellBase += region.cells;
      binBase += region.bins;
    });
  });
  return { words, tables };
}
