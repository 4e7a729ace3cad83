// How time and memory change with threads and with the window, and what a start costs.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { parse } from "yaml";
import { workloadFile } from "./peers.js";
import { germgrain, median, peer } from "./process.js";
import { figure, printTable } from "./table.js";

export const workload = (name) => parse(readFileSync(workloadFile(name), "utf8"));

/** Times `germgrain run` on a study given as an object. */
export function timeStudy(study, runs, ...flags) {
  const folder = mkdtempSync(join(tmpdir(), "germgrain-bench-"));
  try {
    const file = join(folder, "study.json");
    writeFileSync(file, JSON.stringify(study));
    return median(runs, () => germgrain("run", file, "--json", ...flags));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function threads({ runs }) {
  const cores = availableParallelism();
  const rows = ["cluster", "matern2"].map((name) => {
    const study = workload(name);
    const longer = { ...study, replicates: 10 * study.replicates };
    const [ours, oursLonger, numba] = [
      (count) => timeStudy(study, runs, "--backend", "cpu", "--threads", count),
      (count) => timeStudy(longer, 1, "--backend", "cpu", "--threads", count),
      (count) => median(runs, () => peer("Numba", name, { NUMBA_NUM_THREADS: String(count) })),
    ].map((time) => figure(time(1)?.seconds / time(cores)?.seconds));
    return { workload: name, ours, "ours, ten times the replicates": oursLonger, Numba: numba };
  });
  printTable(`Speed on ${cores} threads over speed on one`, rows);
}

export function area({ backend, runs }) {
  const study = workload("cluster");
  const [once, tenfold] = [1, 10].map((times) =>
    timeStudy({ ...study, window: study.window.map((side) => side * Math.sqrt(times)) }, runs, "--backend", backend),
  );
  const row = (what, key, unit) => ({
    cluster: what,
    "as it is": figure(once[key], unit),
    "ten times the area": figure(tenfold[key], unit),
    ratio: figure(tenfold[key] / once[key]),
  });
  printTable("Growth with the window", [row("time", "seconds", " s"), row("memory", "megabytes", " MB")]);
}

export function start() {
  const runs = 9;
  printTable("From start to finish", [
    { command: "--help", time: figure(median(runs, () => germgrain("--help")).seconds, " s") },
    {
      command: "one window of small",
      time: figure(timeStudy({ ...workload("small"), replicates: 1 }, runs).seconds, " s"),
    },
  ]);
}

export function sizes({ backend, runs }) {
  const [mu, sigma] = [-2, 1];
  const discs = (radius) => {
    const model = { dim: 2, intensity: 1, grains: { shape: "ball", radius } };
    const study = { model, window: [2000, 2000], probeSpacing: 0.5, replicates: 10, measure: ["volumeFraction"] };
    return timeStudy(study, runs, "--backend", backend).seconds;
  };
  // Both have the mean area π exp(2 mu + 2 sigma²).
  const [equal, lognormal] = [Math.exp(mu + sigma ** 2), { law: "lognormal", mu, sigma }].map(discs);
  printTable("The volume fraction of 4 × 10⁷ discs", [
    { equal: figure(equal, " s"), "lognormal, sigma 1": figure(lognormal, " s"), ratio: figure(lognormal / equal) },
  ]);
}
