// Conformance cases for paths that only this back end has: the tree, clusters cut into runs, and probes too far apart
// to share a search. The last ones are shapes that are hard in f32.

const square = (side) => [
  [-0.7, side - 0.7],
  [2.1, side + 2.1],
];
const cube = (side) => [...square(side), [0, side]];
const clumps = (n, radius) => ({ shape: "ball", count: "poisson", n, radius });
const octahedron = [0, 1, 2].flatMap((axis) => [-1, 1].map((end) => [0, 1, 2].map((k) => (k === axis ? end : 0))));
const thinned = (grains) => ({
  grains: { radius: 0.7, orientation: "uniform", ...grains },
  thinning: { weights: "uniform", assignment: "global" },
});

export const GPU_CASES = [
  {
    name: "thinned discs in crowded clusters with a hard core",
    model: {
      dim: 2,
      intensity: 0.1,
      cluster: clumps(140, 0.1),
      hardcore: { type: "matern2", distance: 0.02 },
      grains: { shape: "ball", radius: { law: "uniform", min: 0.005, max: 0.03 }, orientation: "fixed" },
      thinning: { weights: "radius", assignment: "global" },
    },
    window: square(5),
    spacing: 0.45,
    reach: 1.2,
  },
  { name: "probes far apart", model: { dim: 2, intensity: 1 }, window: square(18), spacing: 2.1, reach: 1.4 },
  {
    name: "octahedra, where four facets meet",
    model: { dim: 3, intensity: 0.6, ...thinned({ shape: "polytope", vertices: octahedron }) },
    window: cube(3.5),
    spacing: 0.7,
    reach: 1,
  },
  {
    name: "ellipsoids fifty times as long as they are thick",
    model: { dim: 3, intensity: 0.6, ...thinned({ shape: "ellipsoid", axes: [50, 1, 12] }) },
    window: cube(3.5),
    spacing: 0.7,
    reach: 1,
  },
];
