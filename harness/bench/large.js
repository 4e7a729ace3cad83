// Windows whose counts pass 2³², and what a tile and a merge cost.
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { germgrain } from "./process.js";
import { timeStudy, workload } from "./scaling.js";
import { figure, printTable } from "./table.js";

const WINDOWS = {
  "4.9 × 10⁹ probes": {
    model: { dim: 2, intensity: 0.01, grains: { shape: "ball", radius: 4 } },
    window: [70_000, 70_000],
    probeSpacing: 1,
    measure: [{ stat: "F", r: { from: 0, to: 8, count: 9 } }],
  },
  "4.4 × 10⁹ points": {
    model: workload("cluster").model,
    window: [33_000, 33_000],
    probeSpacing: 1,
    measure: ["intensity", { stat: "F", r: { from: 0, to: 1, count: 11 } }],
  },
};

export function large({ backend }) {
  const rows = Object.entries(WINDOWS).map(([window, study]) => {
    // With --check a disagreement ends the benchmark.
    const { seconds, megabytes, stdout } = timeStudy({ ...study, replicates: 1 }, 1, "--backend", backend, "--check");
    const { results, check } = JSON.parse(stdout);
    const [mean, se, theory] = ["mean", "se", "theory"].map((key) => [results[0][key]].flat()[0]);
    return {
      window,
      time: figure(seconds, " s"),
      memory: figure(megabytes, " MB"),
      "values that agree": check.tests,
      "the first": `${mean.toFixed(6)} ± ${se.toFixed(6)}`,
      theory: theory.toFixed(6),
    };
  });
  printTable("One window", rows);
}

export function merge({ backend }) {
  const folder = mkdtempSync(join(tmpdir(), "germgrain-bench-"));
  try {
    const study = join(folder, "study.json");
    const { model, probeSpacing, measure } = workload("cluster");
    const exact = measure.map((one) => ({ ...one, estimators: ["exact", "minus"] }));
    writeFileSync(study, JSON.stringify({ model, probeSpacing, measure: exact, window: [4096, 4096], replicates: 1 }));
    const rows = [4, 64].map((count) => {
      const shards = Array.from({ length: count }, (_, i) => join(folder, `${count}-${i + 1}`));
      const runs = shards.map((out, i) =>
        germgrain("run", study, "--backend", backend, "--threads", 1, "--shard", `${i + 1}/${count}`, "--out", out),
      );
      return {
        shards: count,
        "all runs": figure(
          runs.reduce((sum, { seconds }) => sum + seconds, 0),
          " s",
        ),
        "one checkpoint": figure(statSync(join(shards[1], "checkpoint.json")).size / 1000, " kB"),
        merge: figure(germgrain("merge", ...shards, "--json").seconds, " s"),
      };
    });
    printTable("One window of cluster with 6.7 × 10⁷ points, in shards of one thread", rows);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
