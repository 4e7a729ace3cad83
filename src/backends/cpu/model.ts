/** Describes a blueprint, and a frame, to the kernels. */

import type { Grid } from "../../estimators/grid.ts";
import { edgesOf, type Facet, type Shape } from "../../model/shape.ts";
import type { Thinning } from "../../model/types.ts";
import { inThree } from "../../numerics/vector.ts";
import type { Blueprint, ClusterBlueprint } from "../blueprint.ts";
import type { Frame, LatticeBox } from "../frame.ts";
import type { Layer } from "../layers.ts";
import type { RadiusTable } from "../tables.ts";
import { type Kernels, upload, uploadCounts } from "./kernels.ts";

/** The enumerations of assembly/scene.ts. */
const SCATTER = { ball: 0, sphere: 1, gaussian: 2, vertices: 3 };
const HARDCORE = { matern1: 1, matern2: 2 };
const SHAPE = { ball: 1, ellipsoid: 2, polytope: 3 };
const WEIGHTS = { equal: 1, radius: 2, uniform: 3, power: 4 };

export function describeModel(kernels: Kernels, blueprint: Blueprint, listsParticles: boolean): void {
  const { dim, seed, spacing, layers, cluster, hardcore, grains, thinning } = blueprint;
  kernels.setModel(seed[0], seed[1], spacing, layers.length, listsParticles && cluster !== undefined);
  if (cluster) describeCluster(kernels, cluster);
  if (hardcore) kernels.setHardcore(HARDCORE[hardcore.type], hardcore.distance);
  if (grains) describeGrains(kernels, dim, grains, commonRadius(layers));
  if (thinning) describeThinning(kernels, thinning);
  layers.forEach(({ radii }, index) => {
    if (radii) describeRadii(kernels, index, radii);
  });
}

function describeCluster(kernels: Kernels, { components, choice, reach }: ClusterBlueprint): void {
  kernels.setCluster(components.length, uploadCounts(kernels, choice), reach);
  for (const component of components) {
    const count = uploadCounts(kernels, component.count);
    if (component.kind === "vertices") {
      const vertices = Float32Array.from(component.vertices.flatMap((vertex) => inThree(vertex, 0)));
      kernels.addComponent(SCATTER.vertices, count, 0, upload(kernels, vertices), component.turned);
    } else {
      kernels.addComponent(SCATTER[component.kind], count, component.scale, 0, false);
    }
  }
}

/** −1 unless all grains have one radius. */
function commonRadius([{ radii }, ...others]: Layer[]): number {
  if (!radii || others.length > 0 || radii.coefficients.subarray(1).some((c) => c !== 0)) return -1;
  return radii.thresholds.length === 0 ? radii.coefficients[0] : -1;
}

function describeGrains(
  kernels: Kernels,
  dim: number,
  grains: { shape: Shape; turned: boolean },
  radius: number,
): void {
  const { shape, turned } = grains;
  // On the line every convex grain is an interval about its germ.
  if (shape.kind === "ball" || dim === 1) {
    kernels.setGrains(SHAPE.ball, false, radius, 1, 1);
    kernels.setEllipsoid(upload(kernels, Float64Array.of(1, 1, 1)));
  } else if (shape.kind === "ellipsoid") {
    kernels.setGrains(SHAPE.ellipsoid, turned, radius, Math.min(...shape.semiAxes), shape.circumradius);
    kernels.setEllipsoid(upload(kernels, Float64Array.from(inThree(shape.semiAxes, 1))));
  } else {
    const inradius = Math.min(...shape.facets.map(({ offset }) => offset));
    kernels.setGrains(SHAPE.polytope, turned, radius, inradius, shape.circumradius);
    describePolytope(kernels, dim, shape.vertices, shape.facets);
  }
}

const GOLDEN = (Math.sqrt(5) - 1) / 2;

function describePolytope(kernels: Kernels, dim: number, vertices: number[][], facets: Facet[]): void {
  // Seidel's method is slow on facets that come in their order around the polytope.
  const planes = facets
    .map((facet, index) => ({ facet, place: (index * GOLDEN) % 1 }))
    .sort((a, b) => a.place - b.place)
    .flatMap(({ facet }) => [...inThree(facet.normal, 0), facet.offset]);
  const edges = edgesOf(dim, vertices, facets).map(([from, to]) => {
    const step = to.map((x, axis) => x - from[axis]);
    return [...inThree(from, 0), ...inThree(step, 0), Math.hypot(...step) ** -2];
  });
  kernels.setPolytope(
    upload(kernels, Float64Array.from(planes)),
    upload(kernels, Float32Array.from(planes)),
    facets.length,
    upload(kernels, Float32Array.from(edges.flat())),
    edges.length,
  );
  kernels.reserveHalfSpaces();
}

function describeRadii(kernels: Kernels, layer: number, { thresholds, coefficients }: RadiusTable): void {
  const [high, low] = [0, 1].map((word) => thresholds.filter((_, index) => index % 2 === word));
  const segments = uploadCounts(kernels, { first: 0, thresholds: high });
  kernels.setRadii(layer, segments, upload(kernels, low), upload(kernels, coefficients));
}

function describeThinning(kernels: Kernels, { weights, assignment }: Thinning): void {
  const pairwise = assignment === "pairwise";
  if (typeof weights === "string") kernels.setThinning(WEIGHTS[weights], 0, pairwise);
  else kernels.setThinning(WEIGHTS.power, weights.power, pairwise);
}

const cornersOf = ({ min, max }: LatticeBox): number[] => [...min, ...max];

export function describeFrame(kernels: Kernels, { window }: Grid, frame: Frame): void {
  const bound = (end: number): number[] =>
    inThree(
      window.map((ends, axis) => ends[end] - frame.origin[axis]),
      0,
    );
  kernels.setFrame(
    upload(kernels, Int32Array.of(...cornersOf(frame.inner), ...cornersOf(frame.window))),
    upload(kernels, Float64Array.of(...frame.origin, ...bound(0), ...bound(1))),
    frame.allowance,
  );
  frame.layers.forEach(({ quantum, shift, bits, firstCell, cells, corner, points, rivals, target }, index) => {
    const triples = Int32Array.of(...firstCell, ...cells, ...corner, ...[points, rivals, target].flatMap(cornersOf));
    kernels.setLayerFrame(index, quantum, shift, bits, upload(kernels, triples));
  });
}
