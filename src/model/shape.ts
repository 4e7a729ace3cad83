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
