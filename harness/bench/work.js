// What the WebGPU back end does for each workload, counted. Unlike times, most counts are the same on any GPU.
import { build } from "esbuild";
import { workloadNames } from "./peers.js";
import { pathOf } from "./process.js";
import { workload } from "./scaling.js";
import { figure, printTable } from "./table.js";

/** The probes of a replicate, or where nothing is probed, its germs. */
function sitesOf({ model, window, probeSpacing }) {
  const volume = window.reduce((product, side) => product * side);
  return probeSpacing ? volume / probeSpacing ** window.length : volume * model.intensity;
}

function slowestKernels(kernelSeconds, replicates) {
  const slowest = Object.entries(kernelSeconds).sort((a, b) => b[1] - a[1]);
  return slowest.slice(0, 4).map(([kernel, seconds]) => `${kernel} ${figure((1000 * seconds) / replicates)}`);
}

export async function work(options) {
  const outfile = pathOf("generated/count-work.js");
  const entryPoints = [pathOf("count-work.ts")];
  await build({ entryPoints, outfile, bundle: true, format: "esm", platform: "node", packages: "external" });
  const { countWork } = await import("./generated/count-work.js");
  const [counts, times] = [[], []];
  let device;
  for (const name of workloadNames(options)) {
    const study = workload(name);
    const replicates = Math.ceil(study.replicates / 20);
    const { work, adapter } = await countWork(study, replicates);
    device = adapter;
    const each = (count) => figure(count / replicates);
    counts.push({
      workload: name,
      replicates,
      dispatches: each(work.dispatches),
      "kB up": each(work.bytesUp / 1000),
      "kB down": each(work.bytesDown / 1000),
      waits: each(work.waits),
      "distances a probe": each(work.distanceEvaluations / sitesOf(study)),
      "global atomics a probe": each(work.globalAtomics / sitesOf(study)),
      "buffers in all": work.buffersCreated,
      "pipelines in all": work.pipelinesCreated,
    });
    const total = Object.values(work.kernelSeconds).reduce((sum, seconds) => sum + seconds, 0);
    const slowest = slowestKernels(work.kernelSeconds, replicates).join(", ");
    if (total > 0) times.push({ workload: name, "all kernels": each(1000 * total), slowest });
  }
  printTable(`Work for each replicate on ${device}; without probes, for each germ`, counts);
  if (times.length > 0) printTable("Milliseconds for each replicate, by the device's timestamps", times);
  else console.log("\nThis adapter has no timestamp queries, so there are no kernel times.");
}
