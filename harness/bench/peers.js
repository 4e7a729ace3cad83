// The workloads beside the same work in SciPy, Numba and spatstat.
import { germgrain, median, pathOf, peer } from "./process.js";
import { figure, printTable } from "./table.js";

// `share` is the part of our run that a peer does; `index` picks the value that the peers print, to show it is the same work.
const WORKLOADS = {
  cluster: { peers: ["SciPy", "Numba", "spatstat"], index: 50, standard: true },
  boolean: { peers: ["SciPy"], index: 50, standard: true },
  matern2: { peers: ["SciPy", "Numba"], standard: true },
  cluster3d: { peers: ["SciPy"], index: 50, standard: true },
  small: { peers: ["SciPy", "spatstat"], index: 50, share: 1 / 20, standard: true },
  closing: { peers: ["SciPy"], index: 9, standard: true },
  thinning: { peers: ["SciPy"] },
  convex: { peers: ["SciPy"], index: 50 },
};

export const workloadFile = (name) => pathOf(`workloads/${name}.yaml`);

export const workloadNames = ({ only }) => Object.keys(WORKLOADS).filter((name) => new RegExp(only).test(name));

export function comparePeers(options) {
  const { backend, runs } = options;
  const standardRatios = [];
  const rows = workloadNames(options).map((name) => {
    const { peers, index, share, standard } = WORKLOADS[name];
    const ours = median(runs, () => germgrain("run", workloadFile(name), "--backend", backend, "--json"));
    const { study, results } = JSON.parse(ours.stdout);
    const seconds = ours.seconds * (share ?? 1 / study.replicates);
    const theirs = Object.fromEntries(
      peers.map((which) => [which, median(which === "spatstat" ? 1 : runs, () => peer(which, name))]),
    );
    const ratio = (which) => theirs[which]?.seconds / seconds;
    if (standard) standardRatios.push(ratio("SciPy"));
    return {
      workload: name,
      ours: figure(seconds, " s"),
      memory: figure(ours.megabytes, " MB"),
      SciPy: figure(theirs.SciPy?.seconds, " s"),
      "× SciPy": figure(ratio("SciPy")),
      "× Numba": figure(ratio("Numba")),
      "× spatstat": figure(ratio("spatstat")),
      "our value": figure([results[0].mean].flat()[index ?? 0]),
      "SciPy's": figure(theirs.SciPy?.value),
    };
  });
  printTable(`Back end ${backend}: our whole process for each replicate, against a peer's work alone`, rows);
  const mean = Math.exp(standardRatios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / standardRatios.length);
  if (Number.isFinite(mean))
    console.log(`\nGeometric mean against SciPy, over ${standardRatios.length} standard workloads: ${figure(mean)}`);
}
