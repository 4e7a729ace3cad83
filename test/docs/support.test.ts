// docs/support.md is made here, by trying each statistic on each model. `npm run docs:support` writes it anew.

import { expect, test } from "vitest";
import { experimentOf, taskOf } from "../../src/engine/experiment.ts";
import { InputError, run, theory } from "../../src/index.ts";
import { parseStudy } from "../../src/model/parse.ts";
import { STATISTICS } from "../../src/model/statistics.ts";

const cluster = { shape: "ball", n: 4, radius: 0.2 };
const radius = { law: "uniform", min: 0.1, max: 0.3 };
const balls = { shape: "ball", radius };
const squares = { shape: "square", radius, orientation: "uniform" };
const matern2 = { type: "matern2", distance: 0.3 };

const MODELS = {
  Poisson: {},
  Cox: { intensity: { law: "uniform", min: 1, max: 2 } },
  "random clusters": { cluster },
  "regular clusters": { cluster: { shape: "simplex", n: 3, radius: 0.2 } },
  "Matérn I": { hardcore: { ...matern2, type: "matern1" } },
  "Matérn II": { hardcore: matern2 },
  "hard core of clusters": { cluster, hardcore: matern2 },
  "Boolean, balls": { grains: balls },
  "Boolean, on the line": { dim: 1, grains: balls },
  "Boolean, convex": { grains: squares },
  "balls on clusters": { cluster, grains: balls },
  "convex grains on clusters": { cluster, grains: squares },
  "thinned balls": { grains: balls, thinning: { weights: "uniform" } },
  "thinned convex grains": { grains: squares, thinning: { weights: "uniform" } },
};

const INTRODUCTION = `# What is simulated, what is exact, and what runs on the GPU

This page is generated from the code by \`npm run docs:support\`.

| mark | meaning |
| --- | --- |
| **G** | simulated; a GPU makes the realisation and the tally, and only the tally is read back |
| **g** | simulated; a GPU makes the realisation and its distances, masks or particles, and the host tallies them |
| **E** | has an exact formula |
| none | has no meaning for the model |

Whatever is simulated also runs on the CPU alone. The marks are for the \`exact\` estimator in the plane, with random
radii. [Cluster theory](theory-clusters.md) and [grain theory](theory-grains.md) give each formula's conditions.
`;

async function unlessRefused(call) {
  try {
    return await call();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

async function marks(stages, stat) {
  const model = { dim: 2, intensity: 1, ...stages };
  const measure = [{ stat, ...(STATISTICS[stat].options.includes("r") && { r: [0.2] }) }];
  const input = { model, window: Array(model.dim).fill(5), probeSpacing: 0.25, replicates: 2, measure };
  const exact = [(await unlessRefused(() => theory(input)))?.results[0].theory].flat()[0] ?? undefined;
  const formula = exact === undefined ? "" : "E";
  if (!(await unlessRefused(() => run(input, { backend: "cpu" })))) return formula;
  const { queries } = experimentOf(taskOf(parseStudy(input).variants[0].study, [null], false)).request;
  return `${queries.every(({ kind }) => kind === "count" || kind === "histogram") ? "G" : "g"} ${formula}`.trim();
}

test("the table of models and statistics is what the code does", async () => {
  const rows = [["statistic", "estimators", ...Object.keys(MODELS)], Array(2 + Object.keys(MODELS).length).fill("---")];
  for (const [stat, { estimators }] of Object.entries(STATISTICS)) {
    const cells = [];
    for (const stages of Object.values(MODELS)) cells.push(await marks(stages, stat));
    rows.push([`\`${stat}\``, estimators.join(", "), ...cells]);
  }
  const table = rows.map((cells) => `| ${cells.join(" | ")} |\n`).join("");
  await expect(`${INTRODUCTION}\n${table}`).toMatchFileSnapshot("../../docs/support.md");
});
