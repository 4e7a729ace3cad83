// The map from seed to realisation is frozen, because users cite seeds. If this fails, the change is at fault.
// The CPU kernels give the same bits on every machine, and the conformance suite ties the other back ends to them.

import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { sample } from "../../src/index.ts";
import GOLDEN from "../data/golden.json";

const random = (shape, size, count = "poisson") => ({ cluster: { shape, count, n: 3, ...size } });
const grains = (radius, shape = "ball") => ({ grains: { shape, radius, orientation: "uniform" } });
const exponential = { law: "exponential", mean: 0.25 };
const thinned = (weights, assignment) => ({ ...grains(exponential), thinning: { weights, assignment } });

const STAGES = {
  germs: {},
  "Cox germs": { intensity: { law: "gamma", shape: 3, scale: 0.5 } },
  "clusters in balls": random("ball", { radius: 0.3 }),
  "tiny clusters": random("ball", { radius: 1e-4 }),
  "wide clusters": random("ball", { radius: 9 }),
  "clusters on spheres": random("sphere", { radius: 0.3 }, "fixed"),
  "Gaussian clusters": random("gaussian", { sigma: 0.2 }),
  "mixed and regular clusters": {
    cluster: {
      mixture: [
        { weight: 1, shape: "simplex", n: 2, radius: 0.2 },
        { weight: 2, shape: "ball", n: 2, radius: 0.1 },
      ],
    },
  },
  "Matérn I": { hardcore: { type: "matern1", distance: 0.3 } },
  "Matérn II": { hardcore: { type: "matern2", distance: 0.6 } },
  "uniform radii": grains({ law: "uniform", min: 0.1, max: 0.4 }),
  "lognormal radii": grains({ law: "lognormal", mu: -1.5, sigma: 0.8 }),
  "gamma radii": grains({ law: "gamma", shape: 2, scale: 0.1 }),
  "truncated normal radii": grains({ law: "truncatedNormal", mu: 0.2, sigma: 0.2 }),
  "discrete radii": grains({ law: "discrete", values: [0.1, 1.5], weights: [9, 1] }),
  "tabulated radii": grains({ law: "table", r: [0, 0.2, 0.5], density: [0, 1, 0] }),
  "thinning by equal weights": thinned("equal"),
  "thinning by radius": thinned("radius"),
  "global thinning": thinned("uniform", "global"),
  "pairwise thinning": thinned({ power: 2 }, "pairwise"),
  "every stage": {
    ...random("ball", { radius: 0.5 }),
    hardcore: { type: "matern2", distance: 0.1 },
    ...thinned("uniform"),
  },
};

const MODELS = Object.fromEntries([
  ...Object.entries(STAGES).flatMap(([name, stages]) =>
    [1, 2, 3].map((dim) => [`${name}, ${dim}D`, { dim, ...stages }]),
  ),
  ...Object.entries({ square: 2, triangle: 2, cube: 3, tetrahedron: 3 }).map(([shape, dim]) => [
    `turned and thinned: ${shape}`,
    { dim, ...grains(0.4, shape), thinning: { weights: "uniform" } },
  ]),
]);

/** The number of particles and a digest of them, whatever their order. */
async function fingerprint(model) {
  const side = 200 ** (1 / model.dim);
  const window = Array(model.dim).fill([-1, Math.round(side)]);
  const { particles } = await sample({ model: { intensity: 1, ...model }, window, seed: "golden" }, { replicate: 2 });
  const { count, positions, radii, rotations, parents } = particles;
  const columns = [positions, radii, rotations, parents].filter(Boolean);
  const rows = Array.from({ length: count }, (_, i) =>
    columns
      .flatMap((column) => [...column.subarray((i * column.length) / count, ((i + 1) * column.length) / count)])
      .join(),
  );
  return `${count} ${createHash("sha256").update(rows.sort().join("\n")).digest("hex").slice(0, 16)}`;
}

test("every stage gives the realisation that it always has", async () => {
  const found = {};
  for (const [name, model] of Object.entries(MODELS)) found[name] = await fingerprint(model);
  expect(found).toEqual(GOLDEN);
});
