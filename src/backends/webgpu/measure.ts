/** The dispatches that measure distances and tally them, and how their answers are read. */

import type { Distances, DistancesQuery, HistogramQuery } from "../../estimators/queries.ts";
import { product } from "../../numerics/lists.ts";
import type { Unsettled } from "../contract.ts";
import type { Frame } from "../frame.ts";
import type { Batch, Decoder, Download } from "./batch.ts";
import { LANES, PIECE, RESULT } from "./constants.ts";
import { readSlots } from "./particles.ts";
import { floatsOf, type Reader } from "./program.ts";
import { type Field, limitOf, probesOf } from "./sights.ts";
import { roundUp } from "./structs.ts";

/** What one invocation tallies. A workgroup then adds its histogram to the results once for 16,384 observations. */
const TALLIED = 256;
/** The counters that fit in the 16 KiB of a workgroup, and fewer for the usual tables, so that more workgroups fit. */
const HELD_COUNTERS = { few: 512, most: 4096 };

/** The invocations that share a pass's points. One pass may well have many times its share of them. */
function lanesForPoints({ passes }: Batch, capacity: number): number {
  return roundUp(capacity / Math.min(passes.length, 32) / TALLIED, LANES);
}

function resultsOf({ setup }: Batch, query: number, { results }: Download, pass: number): Uint32Array {
  const { at, words } = setup.tallies[query];
  const first = RESULT.passes + pass * setup.resultsOfPass + at;
  return results.subarray(first, first + words);
}

export function countPoints(batch: Batch, capacity: number, query: number): Decoder {
  const { setup, passes, program } = batch;
  const lanes = lanesForPoints(batch, capacity);
  const args = {
    lanes,
    layers: setup.radii.length,
    resultsOfPass: setup.resultsOfPass,
    resultAt: setup.tallies[query].at,
  };
  program.run("count", lanes, args, { passes: passes.length });
  return (download, pass) => resultsOf(batch, query, download, pass)[0];
}

function tally(batch: Batch, query: number, lanes: number, stride = 0): Decoder {
  const { setup, passes, program } = batch;
  const { of, view } = setup.request.queries[query] as HistogramQuery;
  const { at, words, thresholds } = setup.tallies[query];
  const args = {
    ...thresholds,
    layers: setup.radii.length,
    sight: setup.fields.length + query,
    stride,
    lanes,
    resultsOfPass: setup.resultsOfPass,
    resultAt: at,
    bordered: view === "border",
  };
  const few = words <= HELD_COUNTERS.few;
  const variant = { HELD_COUNTERS: few ? HELD_COUNTERS.few : HELD_COUNTERS.most, SPILLS: !few };
  program.run(of === "contact" ? "tallyContacts" : "tallyNeighbours", lanes, args, { passes: passes.length, variant });
  return (download, pass) => resultsOf(batch, query, download, pass);
}

/** Returns a decoder for each of the field's queries. */
export function measureContacts(batch: Batch, field: Field, sight: number): Decoder[] {
  const { setup, passes, program } = batch;
  const { blueprint, queries } = setup.request;
  const grids = [...new Set(passes.map(({ frame }) => frame))].map((frame) => probesOf(frame, field.mask));
  const mostBlocks = (block: number[]): number =>
    Math.max(...grids.map((probes) => product(probes.map((count, axis) => Math.ceil(count / (block[axis] ?? 1))))));
  // A mask packs 32 probes into a word, and each pass starts a new one.
  const stride = roundUp(mostBlocks([]), 32);
  const blocks = setup.strategy.blocks && !field.clipped;
  program.need("distances", stride * passes.length);
  program.run(
    blocks ? "contactBlocks" : "contact",
    mostBlocks(blocks ? (blueprint.dim === 3 ? [4, 2, 2] : [4, 4]) : []),
    { layers: blueprint.layers.length, sight, stride },
    { passes: passes.length, variant: { CLIPPED: field.clipped } },
  );
  let distances: Reader | undefined;
  return field.queries.map((index): Decoder => {
    const query = queries[index];
    if (query.kind === "histogram") {
      return tally(batch, index, roundUp((mostBlocks([PIECE]) * PIECE) / TALLIED, LANES), stride);
    }
    if (query.kind === "mask") return packMask(batch, field, stride / 32);
    distances ??= program.read("distances", stride * passes.length);
    const read = distances;
    return ({ words }, pass) => {
      const { frame } = passes[pass];
      const found = floatsOf(read(words)).slice(pass * stride, pass * stride + product(frame.tile.probes));
      return withinReach(batch, query as DistancesQuery, frame, { distances: found });
    };
  });
}

/** Returns a decoder for each of the field's queries. */
export function measureNeighbours(batch: Batch, field: Field, sight: number, capacity: number): Decoder[] {
  const { setup, passes, program } = batch;
  program.need("distances", 2 * capacity);
  program.run("neighbour", capacity, { capacity, sight, clipped: field.clipped });
  let pairs: Reader | undefined;
  return field.queries.map((index): Decoder => {
    const query = setup.request.queries[index];
    if (query.kind === "histogram") return tally(batch, index, lanesForPoints(batch, capacity));
    pairs ??= program.read("distances", 2 * capacity);
    const [read, slotsOf] = [pairs, readSlots(batch, capacity)];
    return ({ words }, pass) => {
      const [start, end] = slotsOf(words, pass);
      const found = ownedPairs(floatsOf(read(words)).subarray(2 * start, 2 * end));
      return withinReach(batch, query as DistancesQuery, passes[pass].frame, found);
    };
  });
}

function ownedPairs(pairs: Float32Array): Distances {
  const [distances, borders] = [new Float32Array(pairs.length / 2), new Float32Array(pairs.length / 2)];
  let count = 0;
  for (let at = 0; at < pairs.length; at += 2) {
    if (pairs[at] < 0) continue;
    distances[count] = pairs[at];
    borders[count++] = pairs[at + 1];
  }
  return { distances: distances.subarray(0, count), borders: borders.subarray(0, count) };
}

/** A field may have been searched farther than one of its queries asks. */
function withinReach({ setup }: Batch, query: DistancesQuery, frame: Frame, found: Distances): Distances | Unsettled {
  const { limit, mustFind } = limitOf(query, frame, setup.request.grid);
  const { distances } = found;
  for (let i = 0; i < distances.length; i++) {
    if (distances[i] <= limit) continue;
    if (mustFind) return "margin";
    distances[i] = Infinity;
  }
  return found;
}

function packMask({ setup, passes, program }: Batch, { mask }: Field, wordsOfPass: number): Decoder {
  const words = wordsOfPass * passes.length;
  program.need("mask", words);
  program.run("mask", words, { words });
  const read = program.read("mask", words);
  return (download, pass) => {
    const probes = product(probesOf(passes[pass].frame, mask));
    const covered = new Uint8Array(roundUp(probes, 32));
    if (setup.variant.GRAINS)
      unpack(read(download.words).subarray(pass * wordsOfPass), new Uint32Array(covered.buffer));
    return covered.subarray(0, probes);
  };
}

/** The multiplication spreads four bits over four bytes. */
function unpack(bits: Uint32Array, bytes: Uint32Array): void {
  for (let i = 0; i < bytes.length; i++) bytes[i] = (((bits[i >> 3] >>> (4 * (i & 7))) & 15) * 0x204081) & 0x1010101;
}
