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
    const [ours, numba] = [
      (count) => timeStudy(workload(name), runs, "--backend", "cpu", "--threads", count),
      (count) => median(runs, () => peer("Numba", name, { NUMBA_NUM_THREADS: String(count) })),
    ].map((time) => time(1)?.seconds / time(cores)?.seconds);
    return { workload: name, ours: figure(ours), Numba: figure(numba) };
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
