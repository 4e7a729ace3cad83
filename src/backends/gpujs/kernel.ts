/** The gpu.js kernel: the distance from each probe of a tile to the nearest ball. */

import gpujs from "gpu.js";
import { RunError } from "../../model/errors.ts";
import { type Buckets, ENTRY_WIDTH } from "./buckets.ts";

/** WebGL2 need not have an infinity. */
const FAR = 1e18;

/**
 * A probe searches shells of buckets about its own. After shell k, every ball within k sides has been seen.
 * The source is a text, since gpu.js translates it to GLSL and a minifier would spoil that.
 */
const SOURCE = `function (starts, entries, below, counts, side, limit) {
  const px = this.thread.x + 0;
  const py = this.thread.y + 0;
  const pz = this.thread.z + 0;
  const bx = Math.floor((px + below[0] + 0.5) / side);
  const by = Math.floor((py + below[1] + 0.5) / side);
  const bz = Math.floor((pz + below[2] + 0.5) / side);
  const shells = Math.max(counts[0], Math.max(counts[1], counts[2]));
  let best = this.constants.far;
  let shell = 0;
  while (shell < shells) {
    let z = Math.max(0, bz - shell);
    while (z <= Math.min(counts[2] - 1, bz + shell)) {
      let y = Math.max(0, by - shell);
      while (y <= Math.min(counts[1] - 1, by + shell)) {
        const row = (z * counts[1] + y) * counts[0];
        // A row on a face of the shell is one run of entries. Any other row has only its two ends in the shell.
        let width = 1;
        if (Math.max(Math.abs(z - bz), Math.abs(y - by)) === shell) width = 2 * shell + 1;
        let x = bx - shell;
        while (x <= bx + shell) {
          const from = row + Math.max(0, Math.min(counts[0], x));
          const to = row + Math.max(0, Math.min(counts[0], x + width));
          let entry = starts[from];
          const end = starts[to];
          while (entry < end) {
            const dx = entries[entry][0] - px + entries[entry][3];
            const dy = entries[entry][1] - py + entries[entry][4];
            const dz = entries[entry][2] - pz + entries[entry][5];
            best = Math.min(best, Math.sqrt(dx * dx + dy * dy + dz * dz) - entries[entry][6]);
            entry += 1;
          }
          x += Math.max(width, 2 * shell);
        }
        y += 1;
      }
      z += 1;
    }
    if (Math.min(best, limit) <= shell * side) break;
    shell += 1;
  }
  return Math.max(0, best);
}`;

export interface DistanceKernel {
  /** In probe spacings, x fastest. A distance above `limit` comes out as some value above it. */
  run(buckets: Buckets, probes: number[], limit: number): Float32Array;
}

export function distanceKernel(context: WebGL2RenderingContext): DistanceKernel {
  const gpu = new gpujs.GPU({ canvas: context.canvas, context, mode: "webgl2" });
  const settings = {
    output: [1, 1, 1],
    constants: { far: FAR },
    dynamicOutput: true,
    dynamicArguments: true,
    precision: "single",
    tactic: "precision",
    argumentTypes: ["Array", "Input", "Array(3)", "Array(3)", "Float", "Float"],
    // gpu.js ends any loop at this count without a word. None of ours comes near it.
    loopMaxIterations: 2 ** 30,
  };
  // The declarations of gpu.js lack a source as text, some of these settings, and an Input of typed arrays.
  const kernel = gpu.createKernel(SOURCE as never, settings as never);
  return {
    run({ starts, entries, below, counts, side }, [across, down = 1, deep = 1], limit) {
      kernel.setOutput([across, down, deep]);
      const table = new gpujs.Input(entries as never, [ENTRY_WIDTH, entries.length / ENTRY_WIDTH]);
      const planes = kernel(starts, table, below, counts, side, Math.min(limit, FAR)) as Float32Array[][];
      // Either would leave zeros, which look like covered probes.
      if (context.isContextLost()) throw new RunError("The WebGL2 context was lost. Run again, or use the CPU.");
      const error = context.getError();
      if (error) throw new RunError(`WebGL2 failed with error 0x${error.toString(16)}. Use the cpu back end.`);
      const distances = new Float32Array(across * down * deep);
      for (const [row, values] of planes.flat().entries()) distances.set(values, row * across);
      return distances.map((distance) => (distance > FAR / 2 ? Infinity : distance));
    },
  };
}
