/** The gpujs back end: the CPU device, with the distances from the probes taken over by a kernel on WebGL2. */

import { eachProbe, type Grid, type Tile } from "../../estimators/grid.ts";
import type { Answer, HistogramQuery, Particles, Query } from "../../estimators/queries.ts";
import { product } from "../../numerics/lists.ts";
import { countAtMost, countBelow } from "../../numerics/sorted.ts";
import type { Device, Observer, Request } from "../contract.ts";
import { type Frame, searchOf } from "../frame.ts";
import { type Balls, bucketsOf } from "./buckets.ts";
import { type DistanceKernel, distanceKernel } from "./kernel.ts";
import { type ProbeQuery, runsOnWebGl } from "./share.ts";

/** All that the CPU keeps about a tile, however far its frame has been widened. */
const ALL_PARTICLES: Query = { kind: "particles", margin: Infinity, removed: false };

export function createGpujsDevice(context: WebGL2RenderingContext, cpu: Device): Device {
  const kernel = distanceKernel(context);
  return { prepare: (request) => observerOf(kernel, cpu, request) };
}

async function observerOf(kernel: DistanceKernel, cpu: Device, request: Request): Promise<Observer> {
  const taken = request.queries.filter((query) => runsOnWebGl(query, request));
  if (taken.length === 0) return cpu.prepare(request);
  const left = request.queries.filter((query) => !runsOnWebGl(query, request));
  const host = await cpu.prepare({ ...request, queries: [ALL_PARTICLES, ...left] });
  return {
    observe: (passes, visit) =>
      host.observe(passes, (index, outcome) => {
        if (typeof outcome === "string") return visit(index, outcome);
        const [particles, ...others] = outcome;
        const found = answerProbes(kernel, request.grid, passes[index].frame, particles as Particles, taken);
        const inOrder = (ours: Answer[]): Answer[] =>
          request.queries.map((query) => (runsOnWebGl(query, request) ? ours : others).shift() as Answer);
        visit(index, found ? inOrder(found) : "margin");
      }),
    dispose: () => host.dispose(),
  };
}

/** Undefined if a search that must find has not. Queries that look at the same set share one run of the kernel. */
function answerProbes(
  kernel: DistanceKernel,
  grid: Grid,
  frame: Frame,
  particles: Particles,
  queries: ProbeQuery[],
): Answer[] | undefined {
  const { tile } = frame;
  const [spacing] = grid.spacing;
  const answers: Answer[] = [];
  for (const windowOnly of [false, true]) {
    const sharing = [...queries.entries()].filter(([, { view }]) => (view === "window") === windowOnly);
    if (sharing.length === 0) continue;
    const farthest = Math.max(...sharing.map(([, query]) => searchOf(query, frame).limit));
    const buckets = bucketsOf(ballsOf(particles, grid, tile, windowOnly), tile.probes, frame.margin / spacing);
    const steps = product(tile.probes) > 0 ? kernel.run(buckets, tile.probes, farthest / spacing) : [];
    for (const [index, query] of sharing) {
      const { limit, mustFind } = searchOf(query, frame);
      const distances = new Float64Array(steps).map((step) => (step * spacing <= limit ? step * spacing : Infinity));
      if (mustFind && distances.includes(Infinity)) return undefined;
      answers[index] = query.kind === "histogram" ? histogramOf(distances, query, grid, tile) : { distances };
    }
  }
  return answers;
}

function ballsOf({ count, positions, radii }: Particles, grid: Grid, tile: Tile, windowOnly: boolean): Balls {
  const { window } = grid;
  const [spacing] = grid.spacing;
  const dim = window.length;
  const balls: Balls = { centres: [], radii: [] };
  const isInside = (row: number): boolean =>
    window.every(([lower, upper], axis) => positions[dim * row + axis] >= lower && positions[dim * row + axis] < upper);
  for (let row = 0; row < count; row++) {
    if (windowOnly && !isInside(row)) continue;
    for (let axis = 0; axis < 3; axis++) {
      balls.centres.push(
        axis < dim ? (positions[dim * row + axis] - window[axis][0]) / spacing - (tile.firstProbe[axis] + 0.5) : 0,
      );
    }
    balls.radii.push((radii?.[row] ?? 0) / spacing);
  }
  return balls;
}

function histogramOf(
  distances: Float64Array,
  { view, thresholds }: HistogramQuery,
  grid: Grid,
  tile: Tile,
): Uint32Array {
  const row = thresholds.length + 1;
  const counts = new Uint32Array(view === "border" ? 3 * row : row);
  if (view !== "border") {
    for (const distance of distances) counts[countBelow(thresholds, distance)]++;
    return counts;
  }
  eachProbe(grid, tile, (probe, border) => {
    const seen = distances[probe] <= Math.min(border, thresholds[row - 2]);
    if (seen) counts[countBelow(thresholds, distances[probe])]++;
    counts[(seen ? 1 : 2) * row + countAtMost(thresholds, border)]++;
  });
  return counts;
}
