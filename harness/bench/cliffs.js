// One parameter at a time over three decades. A jump in the cost of an item of work is a cliff.
import { timeStudy } from "./scaling.js";
import { figure, printTable } from "./table.js";

const BASE = { radius: 0.2, n: 4, spacing: 0.25, top: 1.5, intensity: 1 };
const SWEEPS = {
  "cluster radius": ["radius", 0.01],
  "points a cluster": ["n", 1],
  "probe spacing": ["spacing", 0.005],
  "largest r": ["top", 0.03],
  intensity: ["intensity", 0.03],
};
/** Points and probes in each study, with a point weighing as much as this many probes. */
const [WORK, POINT_WEIGHT] = [3e8, 16];

function costOf({ radius, n, spacing, top, intensity }, backend) {
  const side = Math.sqrt(WORK / (POINT_WEIGHT * intensity * n + spacing ** -2));
  const r = { from: 0, to: top, count: 101 };
  const study = {
    model: { dim: 2, intensity, cluster: { shape: "ball", count: "poisson", n, radius } },
    window: [side, side],
    probeSpacing: spacing,
    replicates: 1,
    measure: ["F", "G"].map((stat) => ({ stat, r, estimators: ["minus"] })),
  };
  return (timeStudy(study, 1, "--backend", backend).seconds * 1e9) / WORK;
}

export function cliffs({ backend }) {
  const steps = [1, 3, 10, 30, 100, 300, 1000];
  const rows = Object.entries(SWEEPS).map(([parameter, [key, from]]) => ({
    parameter,
    from,
    ...Object.fromEntries(steps.map((step) => [`× ${step}`, figure(costOf({ ...BASE, [key]: from * step }, backend))])),
  }));
  printTable(
    `F and G of Matérn clusters: nanoseconds for a probe, where a point counts as ${POINT_WEIGHT} probes`,
    rows,
  );
}
