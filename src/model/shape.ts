/** The geometry of grains. */

import { convexHull } from "../numerics/hull.ts";
import { ballVolume } from "../numerics/special.ts";
import { dot, minus, norm, scaled } from "../numerics/vector.ts";
import { boxVertices, simplexVertices } from "./clusters.ts";
import { InputError } from "./errors.ts";
import type { GrainShape } from "./types.ts";

/** A grain of radius 1 (so of diameter 2), unturned, with its centroid at the origin. */
export type Shape = {
  volume: number;
  /** About the centroid. It may exceed 1. */
  circumradius: number;
} & (
  | { kind: "ball" }
  | { kind: "ellipsoid"; semiAxes: number[] }
  | { kind: "polytope"; vertices: number[][]; facets: Facet[] }
);

/** The half-space ⟨normal, x⟩ ≤ offset, with a unit normal. Coplanar triangles make one facet. */
export interface Facet {
  normal: number[];
  offset: number;
}

function polytope(points: number[][], dim: number): Shape {
  const hull = convexHull(points);
  if (!hull) throw new InputError(`model.grains is flat; its vertices must span all ${dim} dimensions`);
  const centred = hull.vertices.map((vertex) => minus(vertex, hull.centroid));
  const diameter = Math.max(...centred.map((a) => Math.max(...centred.map((b) => norm(minus(a, b))))));
  const scale = 2 / diameter;
  const vertices = centred.map((vertex) => scaled(vertex, scale));
  return {
    kind: "polytope",
    vertices,
    facets: hull.facets.map(({ normal, offset }) => ({
      normal,
      offset: scale * (offset - dot(normal, hull.centroid)),
    })),
    volume: hull.volume * scale ** dim,
    circumradius: Math.max(...vertices.map(norm)),
  };
}

function ellipsoid(axes: number[]): Shape {
  const semiAxes = axes.map((axis) => axis / Math.max(...axes));
  const volume = semiAxes.reduce((product, axis) => product * axis, ballVolume(axes.length));
  return { kind: "ellipsoid", semiAxes, volume, circumradius: 1 };
}

function cornersOf(grains: GrainShape): number[][] {
  if ("vertices" in grains) return grains.vertices;
  if ("edges" in grains) return boxVertices(grains.edges);
  if (grains.shape === "square") return boxVertices([1, 1]);
  if (grains.shape === "cube") return boxVertices([1, 1, 1]);
  return simplexVertices(grains.shape === "triangle" ? 3 : 4, 1);
}

/** Squares, cubes, boxes and ellipsoids lie along the axes; a triangle or tetrahedron has an edge along x. */
export function shapeOf(grains: GrainShape, dim: number): Shape {
  if (grains.shape === "ball") return { kind: "ball", volume: ballVolume(dim), circumradius: 1 };
  const figure = grains.shape === "ellipsoid" ? [grains.axes] : cornersOf(grains);
  const misfit = figure.find((row) => row.length !== dim);
  if (misfit) {
    throw new InputError(`model.grains is a ${grains.shape} in ${misfit.length} dimensions; model.dim is ${dim}`);
  }
  if (dim > 3) throw new InputError(`model.grains.shape is ${grains.shape}; beyond 3 dimensions it must be ball`);
  return grains.shape === "ellipsoid" ? ellipsoid(grains.axes) : polytope(figure, dim);
}

/** Two vertices on dim − 1 common facets. A generous tolerance adds only segments within the polytope, which do no harm. */
export function edgesOf(dim: number, vertices: number[][], facets: Facet[]): [number[], number[]][] {
  const holds = ({ normal, offset }: Facet, vertex: number[]): boolean => offset - dot(normal, vertex) < 1e-7;
  const touching = vertices.map((vertex) => facets.filter((facet) => holds(facet, vertex)));
  return vertices.flatMap((from, i) =>
    vertices
      .filter((_, j) => j < i && touching[i].filter((facet) => touching[j].includes(facet)).length >= dim - 1)
      .map((to): [number[], number[]] => [from, to]),
  );
}
