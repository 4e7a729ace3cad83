/** Reading back particles and clusters, for the statistics that the host works out. */

import { type Clusters, FATE, type Particles, type ParticlesQuery } from "../../estimators/queries.ts";
import { firstWhere } from "../../numerics/sorted.ts";
import type { Frame } from "../frame.ts";
import type { Batch, Decoder } from "./batch.ts";
import { STATE, UNKNOWN } from "./constants.ts";
import { floatsOf } from "./program.ts";
import type { Brood, Realisation } from "./realise.ts";

/** Finds where the sorted particles of a pass start and end, from the regions in their states. */
export function readSlots(batch: Batch, capacity: number): (words: Uint32Array, pass: number) => number[] {
  const layers = batch.setup.radii.length;
  const readStates = batch.program.read("states", capacity);
  const readCount = batch.program.read("binStarts", 1, batch.load.bins);
  return (words, pass) => {
    const states = readStates(words);
    const from = (region: number): number =>
      firstWhere(readCount(words)[0], (i) => states[i] >>> STATE.regionShift >= region);
    return [from(pass * layers), from((pass + 1) * layers)];
  };
}

/** Where each mark stands in a particle's record (see shaders/describe.wgsl). */
interface RecordLayout {
  words: number;
  radiusAt: number;
  turnAt: number;
  parentAt: number;
}

function recordLayout({ setup }: Batch): RecordLayout {
  const { grains, cluster } = setup.request.blueprint;
  const lengths = [grains ? 1 : 0, grains?.turned ? 4 : 0, cluster ? 2 : 0];
  const words = lengths[0] + lengths[1] + lengths[2];
  const [radiusAt, turnAt, parentAt] = [0, lengths[0], lengths[0] + lengths[1]].map((at, k) =>
    lengths[k] ? at : words,
  );
  return { words, radiusAt, turnAt, parentAt };
}

/** One read-back serves every query for particles. */
export function readParticles(batch: Batch, { capacity, origins }: Realisation): (query: ParticlesQuery) => Decoder {
  const { setup, passes, program } = batch;
  const layout = recordLayout(batch);
  program.need("records", layout.words * capacity);
  if (layout.words > 0) program.run("describe", capacity, { capacity, ...layout }, { buffers: origins });
  const readRecords = program.read("records", layout.words * capacity);
  const readPositions = program.read("particles", 4 * capacity);
  const readStates = program.read("states", capacity);
  const slotsOf = readSlots(batch, capacity);
  return ({ removed }) =>
    ({ words }, pass) => {
      const states = readStates(words);
      const slots = wantedSlots(states, slotsOf(words, pass), removed);
      const { dim } = setup.request.blueprint;
      return {
        count: slots.length,
        positions: positionsOf(slots, readPositions(words), states, passes[pass].frame, dim),
        fates: new Uint8Array(slots.map((slot) => states[slot] & STATE.fate)),
        ...marksOf(slots, readRecords(words), layout),
      };
    };
}

function wantedSlots(states: Uint32Array, [start, end]: number[], removed: boolean): Uint32Array {
  const slots = new Uint32Array(end - start);
  let count = 0;
  for (let slot = start; slot < end; slot++) {
    const fate = states[slot] & STATE.fate;
    if (removed ? fate !== UNKNOWN : fate === FATE.survived) slots[count++] = slot;
  }
  return slots.subarray(0, count);
}

function positionsOf(
  slots: Uint32Array,
  particles: Uint32Array,
  states: Uint32Array,
  frame: Frame,
  dim: number,
): Float64Array {
  const { origin, layers } = frame;
  const positions = new Float64Array(dim * slots.length);
  slots.forEach((slot, i) => {
    const { quantum } = layers[(states[slot] >>> STATE.regionShift) % layers.length];
    for (let axis = 0; axis < dim; axis++) {
      positions[dim * i + axis] = origin[axis] + (particles[4 * slot + axis] | 0) * quantum;
    }
  });
  return positions;
}

function marksOf(slots: Uint32Array, records: Uint32Array, layout: RecordLayout): Partial<Particles> {
  const { words, radiusAt, turnAt, parentAt } = layout;
  const floats = floatsOf(records);
  const gather = (at: number, length: number): Float32Array => {
    const marks = new Float32Array(length * slots.length);
    for (let i = 0; i < slots.length; i++) {
      for (let k = 0; k < length; k++) marks[length * i + k] = floats[words * slots[i] + at + k];
    }
    return marks;
  };
  const label = (at: number): number => records[at] * 2 ** 32 + records[at + 1];
  return {
    ...(radiusAt < words && { radii: gather(radiusAt, 1) }),
    ...(turnAt < words && { rotations: gather(turnAt, 4) }),
    ...(parentAt < words && { parents: new Float64Array(slots).map((slot) => label(words * slot + parentAt)) }),
  };
}

export function readClusters(batch: Batch, germs: Brood): Decoder {
  const { setup, passes, program, capacity } = batch;
  const { dim, layers } = setup.request.blueprint;
  const parents = germs.capacity;
  const args = { germs: parents, germRuns: germs.runs, capacity: capacity.offsets, cell: layers[0].cell };
  program.run("clusterSizes", parents, args);
  program.scan("offsetStarts", parents);
  batch.totals.offsets = { buffer: "offsetStarts", at: parents };
  program.need("offsets", dim * capacity.offsets);
  program.run("clusterOffsets", capacity.offsets, args);
  const readOffsets = program.read("offsets", dim * capacity.offsets);
  const readStarts = program.read("offsetStarts", parents + 1);
  const readGerms = program.read("germs", 4 * parents);
  const readCount = program.read(germs.buffers.runStarts, 1, germs.runs);
  return ({ words }, pass): Clusters => {
    const [spots, allStarts] = [readGerms(words), readStarts(words)];
    // With clusters a pass has one region.
    const [start, end] = [pass, pass + 1].map((region) =>
      firstWhere(readCount(words)[0], (i) => spots[4 * i + 3] >= region),
    );
    const { min, max } = passes[pass].frame.inner;
    const starts: number[] = [];
    for (let germ = start; germ < end; germ++) {
      const owned = min.every(
        (low, axis) => (spots[4 * germ + axis] | 0) >= low && (spots[4 * germ + axis] | 0) < max[axis],
      );
      if (owned) starts.push(allStarts[germ]);
    }
    starts.push(allStarts[end]);
    return {
      starts: Uint32Array.from(starts, (first) => first - allStarts[start]),
      offsets: floatsOf(readOffsets(words)).subarray(dim * allStarts[start], dim * allStarts[end]),
    };
  };
}
