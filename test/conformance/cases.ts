// Every stage, in every dimension. Each case is small enough for brute force, and has its own seed: its name.

const SIDES = { 1: [60], 2: [9, 7.3], 3: [4.5, 3.7, 4] };
const SPACING = { 1: 0.23, 2: 0.41, 3: 0.56 };

/** `scale` stretches the window and the probes to suit the model's intensity. */
function make(name, dim, model, { corner = -1.3, scale = 1 } = {}) {
  return {
    name: `${name}, ${dim}D`,
    model: { dim, intensity: 1, ...model },
    window: SIDES[dim].map((side, axis) => {
      const lower = axis === 1 ? -corner : corner;
      return [lower, lower + side * scale];
    }),
    spacing: SPACING[dim] * scale,
    reach: 1.4 * scale,
  };
}

const each = (dims, ...rest) => dims.map((dim) => make(rest[0], dim, ...rest.slice(1)));
const ALL = [1, 2, 3];

const random = (shape, count, n, size) => ({ shape, count, n, [shape === "gaussian" ? "sigma" : "radius"]: size });
const regular = (shape, n, orientation) => ({ shape, n, radius: 0.4, orientation });
const matern = { intensity: 0.4, cluster: random("ball", "poisson", 4, 0.45) };
const hardcore = (type, distance) => ({ hardcore: { type, distance } });
const grains = (shape, radius, orientation = "fixed", more = {}) => ({
  grains: { shape, radius, orientation, ...more },
});
const thinning = (weights, assignment = "global") => ({ thinning: { weights, assignment } });
const everyStage = { ...matern, ...hardcore("matern2", 0.2), ...grains("ball", 0.25), ...thinning("uniform") };

const exponential = { law: "exponential", mean: 0.22 };
const lognormal = { law: "lognormal", mu: -2, sigma: 1 };
const uniform = { law: "uniform", min: 0.2, max: 0.6 };
const discrete = { law: "discrete", values: [0.2, 0.4, 1.7], weights: [0.6, 0.38, 0.02] };
const wedge = [
  [0, 0, 0],
  [3, 0, 0],
  [0, 1, 0],
  [0, 0, 1.5],
  [1, 1.2, 1],
];

const mixture = [
  { weight: 1, ...random("gaussian", "poisson", 6, 0.15) },
  { weight: 2, ...regular("cube", 2, "uniform") },
  { weight: 1, ...random("sphere", "fixed", 1, 0.7) },
];

const RULES = [
  ["equal"],
  ["radius"],
  ["uniform"],
  ["uniform", "pairwise"],
  [{ power: 2 }],
  [{ power: -1 }, "pairwise"],
];
const ruleName = (rule) =>
  JSON.stringify(rule)
    .replace(/[^\w-]+/g, " ")
    .trim();

const SHAPES = [
  [2, "square"],
  [2, "triangle"],
  [2, "ellipsoid", { axes: [3, 1] }],
  [3, "cube"],
  [3, "tetrahedron"],
  [3, "ellipsoid", { axes: [3, 1, 2] }],
];

export const CASES = [
  ...each(ALL, "Poisson germs", {}),
  ...each(ALL, "Cox germs", { intensity: { law: "uniform", min: 0.5, max: 2 } }),
  ...each(ALL, "Matérn clusters", matern),
  ...each(ALL, "clusters on spheres", { intensity: 0.4, cluster: random("sphere", "fixed", 3, 0.5) }),
  ...each(ALL, "Gaussian clusters", { intensity: 0.4, cluster: random("gaussian", "poisson", 3, 0.3) }),
  ...each(ALL, "mixed clusters", { intensity: 0.4, cluster: { mixture } }),
  ...each([2, 3], "turned triangles as clusters", { intensity: 0.4, cluster: regular("simplex", 3, "uniform") }),
  make("fixed squares as clusters", 2, { intensity: 0.3, cluster: regular("cube", 4, "fixed") }),
  make("clusters far wider than the window", 2, { intensity: 0.5, cluster: random("ball", "poisson", 2, 40) }),
  make("tiny dense clusters", 2, { intensity: 0.06, cluster: random("ball", "fixed", 150, 0.01) }),
  ...each(ALL, "Matérn I", hardcore("matern1", 0.35)),
  ...each(ALL, "Matérn II", { intensity: 2, ...hardcore("matern2", 0.6) }),
  {
    ...make("Matérn II with rivals of one age", 2, hardcore("matern2", 0.7)),
    // Found by search: the first replicate has equal words at (2223.19, 430412.07) and (2222.63, 430412.41).
    window: [
      [2219, 2228],
      [430_409, 430_416.3],
    ],
  },
  ...each(ALL, "Matérn II of clusters", { ...matern, ...hardcore("matern2", 0.25) }),
  ...each(ALL, "equal balls", grains("ball", 0.4)),
  ...each(ALL, "balls in size classes", grains("ball", exponential)),
  make("discs of lognormal radius", 2, grains("ball", lognormal)),
  make("random discs on clusters", 2, { ...matern, ...grains("ball", { law: "gamma", shape: 4, scale: 0.05 }) }),
  ...each(ALL, "every stage", everyStage),
  ...each(ALL, "every stage, a million units away", everyStage, { corner: 1e6 + 0.37 }),
  make("an intensity of 10⁹", 2, { intensity: 1e9, ...hardcore("matern2", 1e-5) }, { corner: 0, scale: 3e-5 }),
  make("an intensity of 10⁻⁹", 1, { intensity: 1e-9, ...grains("ball", 2e8) }, { scale: 1e9 }),
  ...RULES.flatMap((rule) => [
    ...each([1, 3], `balls thinned by ${ruleName(rule)}`, { ...grains("ball", exponential), ...thinning(...rule) }),
    make(`discs thinned by ${ruleName(rule)}`, 2, { ...grains("ball", lognormal), ...thinning(...rule) }),
  ]),
  make("tied radii", 2, { ...grains("ball", discrete), ...thinning("radius") }),
  ...SHAPES.flatMap(([dim, shape, more], s) =>
    ["fixed", "uniform"].flatMap((orientation, o) => {
      const rule = RULES[(2 * s + o + Math.floor(s / 3)) % RULES.length];
      const model = { ...grains(shape, o ? exponential : uniform, orientation, more), ...thinning(...rule) };
      return make(`${shape}, ${orientation}, thinned by ${ruleName(rule)}`, dim, model);
    }),
  ),
  make("turned boxes", 2, grains("box", 0.7, "uniform", { edges: [5, 1] })),
  make("turned ellipses", 2, grains("ellipsoid", uniform, "uniform", { axes: [1, 4] })),
  make("turned polytopes", 3, grains("polytope", uniform, "uniform", { vertices: wedge })),
];
