/** The dispatches that make a batch's realisations: germs, daughters, the sort, hard core, grains and thinning. */

import type { Batch } from "./batch.ts";
import { DIGIT_BITS, SORT_RUN, WEIGHTS } from "./constants.ts";
import type { Program } from "./program.ts";
import { runsOfParent } from "./strategy.ts";

/** Points before the sort: the buffers that hold them, under the names that the shaders use. */
export interface Brood {
  capacity: number;
  runs: number;
  buffers: { runStarts: string; spots: string; spotIdentities: string };
}

/** The sorted particles are in `particles`, `identities` and `states`, and `binStarts` leads to them. */
export interface Realisation {
  capacity: number;
  /** What leads back from a particle to its germ. */
  origins: { pairs: string; spots: string };
}

interface Parents {
  count: number;
  runsOfParent: number;
  parentsAt: number;
}

function breed(batch: Batch, kernel: "germs" | "daughters", parents: Parents, identified: boolean): Brood {
  const { program, totals } = batch;
  const { count, ...ofParents } = parents;
  const child = kernel === "germs" ? "germ" : "daughter";
  const buffers = { runStarts: `${child}Runs`, spots: kernel, spotIdentities: `${child}Identities` };
  const [runs, capacity] = [count * parents.runsOfParent, batch.capacity[kernel]];
  const args = { ...ofParents, runs, capacity, identified };
  program.need(buffers.spots, 4 * capacity);
  program.need(buffers.spotIdentities, identified ? 4 * capacity : 0);
  program.run(kernel, runs, args, { buffers });
  program.scan(buffers.runStarts, runs);
  program.run(kernel, runs, { ...args, writes: true }, { buffers });
  totals[kernel] = { buffer: buffers.runStarts, at: runs };
  return { capacity, runs, buffers };
}

export function makeGerms(batch: Batch): Brood {
  const { setup, passes, load } = batch;
  const { layers, cluster, hardcore, grains } = setup.request.blueprint;
  const cells = { count: load.cells, runsOfParent: load.runsOfCell, parentsAt: passes.length * layers.length };
  return breed(batch, "germs", cells, Boolean(cluster || hardcore || grains));
}

export function realise(batch: Batch, germs: Brood): Realisation {
  const { cluster, hardcore, grains, thinning } = batch.setup.request.blueprint;
  const { program } = batch;
  const identified = Boolean(hardcore || grains);
  const { daughters } = batch.setup.strategy;
  const parents = { count: germs.capacity, runsOfParent: runsOfParent(daughters), parentsAt: germs.runs };
  const points = cluster ? breed(batch, "daughters", parents, identified) : germs;
  const { capacity } = points;
  const pairs = arrange(batch, points, identified);
  if (hardcore) {
    growTree(batch, capacity);
    program.run("hardcore", capacity, { capacity, removesBoth: hardcore.type === "matern1" });
  }
  const searched = batch.setup.fields.length > 0;
  if (identified && (thinning || searched)) program.run("grains", capacity, { capacity, drawsRadii: Boolean(grains) });
  if (thinning) {
    const { weights, assignment } = thinning;
    const rule = typeof weights === "string" ? { weights: WEIGHTS[weights] } : { weights: WEIGHTS.power, ...weights };
    const { resultsOfPass } = batch.setup;
    growTree(batch, capacity);
    program.run("thinning", capacity, { capacity, ...rule, pairwise: assignment === "pairwise", resultsOfPass });
    if (searched) program.run("grains", capacity, { capacity });
  }
  if (searched) growTree(batch, capacity);
  return { capacity, origins: { pairs, spots: points.buffers.spots } };
}

/** Sorts the points by bin, the least significant key first. Returns the buffer that holds their order. */
function arrange({ setup, load, program }: Batch, points: Brood, identified: boolean): string {
  const { dim, cluster } = setup.request.blueprint;
  const { capacity, runs } = points;
  const args = { capacity, clustered: Boolean(cluster), bins: load.bins };
  const halvingsOfKey = Math.floor(28 / dim);
  let pairs = "pairs";
  let ordered = false;
  const sortBy = (key: { halvings: number; skipped: number }, bits: number): void => {
    program.run("keys", capacity, { ...args, ...key, runs, ordered }, { buffers: { ...points.buffers, pairs } });
    pairs = sort(program, pairs, capacity, bits);
    ordered = true;
  };
  program.needZeroed("binStarts", load.bins + 1);
  for (let left = setup.strategy.halvings; left > 0; left -= halvingsOfKey) {
    const halvings = Math.min(left, halvingsOfKey);
    sortBy({ halvings, skipped: left - halvings }, halvings * dim);
  }
  sortBy({ halvings: 0, skipped: 0 }, 32 - Math.clz32(load.bins));

  const buffers = { ...points.buffers, pairs };
  program.run("markBins", capacity, args, { buffers });
  program.scan("binStarts", load.bins, true);
  program.need("particles", 4 * capacity);
  program.need("identities", identified ? 4 * capacity : 0);
  program.need("states", capacity);
  program.run("arrange", capacity, { ...args, identified }, { buffers });
  return pairs;
}

/** Sorts pairs by the low bits of their keys, to and fro between two buffers. Returns the one that holds the result. */
function sort(program: Program, start: string, count: number, bits: number): string {
  const rounds = Math.ceil(bits / DIGIT_BITS);
  const width = Math.ceil(bits / rounds);
  const runs = Math.ceil(count / SORT_RUN);
  let [pairs, moved] = start === "pairs" ? ["pairs", "moved"] : ["moved", "pairs"];
  for (const buffer of [pairs, moved]) program.need(buffer, 2 * count);
  for (let round = 0; round < rounds; round++) {
    const args = { count, runs, shift: round * width, digits: 2 ** width };
    program.run("countDigits", runs, args, { buffers: { pairs, moved } });
    program.scan("digitStarts", runs * args.digits);
    program.run("movePairs", runs, args, { buffers: { pairs, moved } });
    [pairs, moved] = [moved, pairs];
  }
  return pairs;
}

function growTree({ setup, program }: Batch, capacity: number): void {
  if (!setup.strategy.crowded) return;
  const circumradius = setup.request.blueprint.grains?.shape.circumradius ?? 1;
  program.need("tree", 2 * capacity);
  for (let level = 1; 8 ** level <= capacity; level++) {
    const nodes = Math.floor(capacity / 8 ** level);
    program.run("bounds", nodes, { nodes, level, circumradius });
  }
}
