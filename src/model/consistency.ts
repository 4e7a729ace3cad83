/** What the schema cannot see: whether the parts of a model fit each other and the dimension. */

import { dot, minus, norm, scaled } from "../numerics/vector.ts";
import { complaint, type Path } from "./complaints.ts";
import type { Cluster, Grains, Law, Model, SimpleCluster } from "./types.ts";

export function checkIncreasing(values: number[], path: Path): void {
  const at = values.findIndex((value, i) => i > 0 && value <= values[i - 1]);
  if (at > 0) throw complaint([...path, at], values[at], `it must be above the ${values[at - 1]} before it`);
}

export function checkAxes(values: unknown[], dim: number, path: Path): void {
  if (values.length !== dim) throw complaint(path, values, `it must have one entry for each axis, and dim is ${dim}`);
}

function checkWeights(weights: number[], count: number, of: string, path: Path): void {
  if (weights.length !== count)
    throw complaint(path, weights, `it must have as many entries as ${of}, which has ${count}`);
  if (!weights.some((weight) => weight > 0)) throw complaint(path, weights, "it must have a positive entry");
}

function checkLaw(law: number | Law, path: Path): void {
  if (typeof law === "number") return;
  if (law.law === "uniform" && law.max <= law.min) {
    throw complaint([...path, "max"], law.max, `it must be above min, which is ${law.min}`);
  }
  if (law.law === "truncatedNormal" && law.mu < -10 * law.sigma) {
    throw complaint([...path, "mu"], law.mu, "it must be at least -10 sigma, or next to nothing is left above 0");
  }
  if (law.law === "discrete") checkWeights(law.weights, law.values.length, "values", [...path, "weights"]);
  if (law.law === "table") {
    checkIncreasing(law.r, [...path, "r"]);
    checkWeights(law.density, law.r.length, "r", [...path, "density"]);
  }
}

function checkSimpleCluster(cluster: SimpleCluster, dim: number, path: Path): void {
  const demand = (holds: boolean, key: string, requirement: string): void => {
    if (!holds) throw complaint([...path, key], Reflect.get(cluster, key), requirement);
  };
  switch (cluster.shape) {
    case "simplex":
      demand(cluster.n <= dim + 1, "n", `a simplex has at most ${dim + 1} vertices when dim is ${dim}`);
      break;
    case "cube":
      demand(Number.isInteger(Math.log2(cluster.n)), "n", "for a cube it must be a power of 2");
      demand(cluster.n <= 2 ** dim, "n", `a cube has at most ${2 ** dim} vertices when dim is ${dim}`);
      break;
    case "polygon":
      demand(dim > 1 || cluster.n === 2, "n", "on a line it must be 2");
      break;
    case "box":
      demand(cluster.edges.length <= dim, "edges", `it must have at most ${dim} entries when dim is ${dim}`);
      break;
    case "points": {
      const axes = Math.min(dim, cluster.points[0].length);
      const odd = cluster.points.findIndex((point) => point.length !== axes);
      if (odd >= 0) throw complaint([...path, "points", odd], cluster.points[odd], `it must have ${axes} coordinates`);
      break;
    }
    default:
      demand(cluster.count === "poisson" || Number.isInteger(cluster.n), "n", "a fixed count must be a whole number");
  }
}

function checkCluster(cluster: Cluster, dim: number, path: Path): void {
  if (!("mixture" in cluster)) checkSimpleCluster(cluster, dim, path);
  else for (const [i, part] of cluster.mixture.entries()) checkSimpleCluster(part, dim, [...path, "mixture", i]);
}

/** Whether the points span all `dim` axes, by Gram–Schmidt with pivoting. */
function isSolid(points: number[][], dim: number): boolean {
  let rest = points.map((point) => minus(point, points[0]));
  const size = Math.max(...rest.map(norm));
  for (let axis = 0; axis < dim; axis++) {
    const pivot = rest.reduce((a, b) => (norm(b) > norm(a) ? b : a));
    if (norm(pivot) <= 1e-6 * size) return false;
    rest = rest.map((v) => minus(v, scaled(pivot, dot(v, pivot) / dot(pivot, pivot))));
  }
  return true;
}

const SHAPE_DIMS = {
  square: [2],
  triangle: [2],
  cube: [3],
  tetrahedron: [3],
  ellipsoid: [2, 3],
  box: [2, 3],
  polytope: [2, 3],
};

function checkProportions(lengths: number[], dim: number, path: Path): void {
  checkAxes(lengths, dim, path);
  if (Math.min(...lengths) < 1e-6 * Math.max(...lengths)) {
    throw complaint(path, lengths, "the grain is flat: the least must be at least a millionth of the greatest");
  }
}

function checkGrains(grains: Grains, dim: number, path: Path): void {
  checkLaw(grains.radius, [...path, "radius"]);
  if (grains.shape === "ball") return;
  const dims = SHAPE_DIMS[grains.shape];
  if (!dims.includes(dim)) {
    throw complaint([...path, "shape"], grains.shape, `it needs dim ${dims.join(" or ")}, and dim is ${dim}`);
  }
  if (grains.shape === "ellipsoid") checkProportions(grains.axes, dim, [...path, "axes"]);
  if (grains.shape === "box") checkProportions(grains.edges, dim, [...path, "edges"]);
  if (grains.shape === "polytope") {
    for (const [i, vertex] of grains.vertices.entries()) checkAxes(vertex, dim, [...path, "vertices", i]);
    if (!isSolid(grains.vertices, dim)) {
      throw complaint(
        [...path, "vertices"],
        grains.vertices,
        `they must not all lie in one ${dim === 2 ? "line" : "plane"}`,
      );
    }
  }
}

export function checkModel({ dim, intensity, cluster, grains, thinning }: Model): void {
  checkLaw(intensity, ["model", "intensity"]);
  if (cluster) checkCluster(cluster, dim, ["model", "cluster"]);
  if (grains) checkGrains(grains, dim, ["model", "grains"]);
  if (thinning && !grains) {
    throw complaint(
      ["model", "grains"],
      undefined,
      "model.thinning removes grains, so it needs them. To thin points, use hardcore",
    );
  }
}
