/** Exact contact between one grain and a line or a box. Vectors have three coordinates, relative to the germ. */

import { edgesOf, type Shape } from "../../model/shape.ts";
import { cross, dot, inThree, minus, norm, scaled } from "../../numerics/vector.ts";

export interface Convex {
  /** Narrows `chord` to the t for which `place` + t × `direction` lies in the grain; it may end up empty. */
  clip(place: number[], direction: number[], chord: number[]): void;
  /** The least s ≥ 0 for which the box about `place` with half-edges s × `half` meets the grain. */
  boxScale(place: number[], half: number[]): number;
}

/** Makes the grain of one radius, turned by a matrix whose rows are given. */
type Mould = (radius: number, turn: number[][]) => Convex;

const AXES = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

export function turnOf(rotations: Float32Array | undefined, index: number): number[][] {
  if (!rotations) return AXES;
  const [x, y, z, w] = rotations.subarray(4 * index, 4 * index + 4);
  const s = 2 / (x * x + y * y + z * z + w * w);
  return [
    [1 - s * (y * y + z * z), s * (x * y - z * w), s * (x * z + y * w)],
    [s * (x * y + z * w), 1 - s * (x * x + z * z), s * (y * z - x * w)],
    [s * (x * z - y * w), s * (y * z + x * w), 1 - s * (x * x + y * y)],
  ];
}

const apply = (matrix: number[][], v: number[]): number[] => matrix.map((row) => dot(row, v));

function form(matrix: number[][], a: number[], b: number[]): number {
  return a[0] * dot(matrix[0], b) + a[1] * dot(matrix[1], b) + a[2] * dot(matrix[2], b);
}

/** The box's support function. */
function extent(half: number[], normal: number[]): number {
  return half[0] * Math.abs(normal[0]) + half[1] * Math.abs(normal[1]) + half[2] * Math.abs(normal[2]);
}

/** Narrows `chord` to the t with t × slope ≤ room. */
export function clipLinear(slope: number, room: number, chord: number[]): void {
  if (slope > 0) chord[1] = Math.min(chord[1], room / slope);
  else if (slope < 0) chord[0] = Math.max(chord[0], room / slope);
  else if (room < 0) chord[1] = -Infinity;
}

/** Narrows `chord` to the t with a t² + 2 b t + c ≤ 0. */
function clipQuadratic(a: number, b: number, c: number, chord: number[]): void {
  const discriminant = b * b - a * c;
  const root = Math.sqrt(Math.max(0, discriminant));
  chord[0] = Math.max(chord[0], (-b - root) / a);
  chord[1] = discriminant < 0 ? -Infinity : Math.min(chord[1], (-b + root) / a);
}

/** A point is a ball of radius 0. */
function ball(dim: number): Mould {
  return (radius) => ({
    clip(place, direction, chord) {
      clipQuadratic(dot(direction, direction), dot(place, direction), dot(place, place) - radius * radius, chord);
    },
    // Solves Σ max(0, |x| − s × half)² = radius². An axis whose gap has closed at the root of the rest drops out.
    boxScale(place, half) {
      for (let scale = 0; ; ) {
        let [a, b, c, last] = [0, 0, 0, 0];
        for (let axis = 0; axis < dim; axis++) {
          const gap = Math.abs(place[axis]);
          const closing = gap / half[axis];
          if (!(closing > scale)) continue;
          a += half[axis] * half[axis];
          b += gap * half[axis];
          c += gap * gap;
          last = last === 0 ? closing : Math.min(last, closing);
        }
        if (a === 0) return scale;
        const root = (b - Math.sqrt(b * b - a * (c - radius * radius))) / a;
        if (root <= last) return Math.max(scale, root);
        scale = last;
      }
    },
  });
}

/** A polytope and a box that do not meet are separated along a normal of either, or across an edge of each. */
function polytope(shape: Shape & { kind: "polytope" }, dim: number): Mould {
  const edges = dim === 3 ? edgesOf(dim, shape.vertices, shape.facets).map(([from, to]) => minus(to, from)) : [];
  return (radius, turn) => {
    const facets = shape.facets.map(({ normal, offset }) => ({
      normal: apply(turn, inThree(normal)),
      offset: radius * offset,
    }));
    let planes: typeof facets | undefined;
    const separators = (): typeof facets => {
      const vertices = shape.vertices.map((vertex) => scaled(apply(turn, inThree(vertex)), radius));
      const across = edges.flatMap((edge) => AXES.map((axis) => cross(apply(turn, edge), axis)));
      const normals = [...AXES.slice(0, dim), ...across.filter((normal) => norm(normal) > 1e-12)];
      const touching = normals
        .flatMap((normal) => [normal, scaled(normal, -1)])
        .map((normal) => ({ normal, offset: Math.max(...vertices.map((vertex) => dot(vertex, normal))) }));
      return [...facets, ...touching];
    };
    return {
      clip(place, direction, chord) {
        for (const { normal, offset } of facets) clipLinear(dot(normal, direction), offset - dot(normal, place), chord);
      },
      boxScale(place, half) {
        planes ??= separators();
        let scale = 0;
        for (const { normal, offset } of planes) {
          scale = Math.max(scale, (dot(normal, place) - offset) / extent(half, normal));
        }
        return scale;
      },
    };
  };
}

/** The inverse of a symmetric matrix's rows and columns on the `kept` axes, with zeros elsewhere. */
function inverseOn(matrix: number[][], kept: number[]): number[][] {
  const rows = matrix.map((row, i) => row.map((entry, j) => (kept[i] && kept[j] ? entry : +(i === j))));
  const cofactors = rows.map((_, i) => cross(rows[(i + 1) % 3], rows[(i + 2) % 3]));
  const determinant = dot(rows[0], cofactors[0]);
  return cofactors.map((row, i) => row.map((entry, j) => (kept[i] && kept[j] ? entry / determinant : 0)));
}

/**
 * The ellipsoid is xᵀ Σ⁻¹ x ≤ 1. A growing box first touches it with a face, an edge or a corner: that is, a corner of
 * the box's shadow on some of the axes enters the ellipsoid's shadow. Each such event gives a normal, each normal a
 * lower bound on the scale, and the true contact's bound is sharp.
 */
function ellipsoid(semiAxes: number[]): Mould {
  const dim = semiAxes.length;
  const patterns = (values: number[]): number[][] =>
    AXES.reduce<number[][]>((all, _, k) => all.flatMap((p) => (k < dim ? values : [0]).map((v) => [...p, v])), [[]]);
  const shadows = patterns([1, 0])
    .filter((kept) => kept.includes(1))
    .map((kept) => ({ kept, corners: patterns([-1, 0, 1]).filter((c) => c.every((s, k) => Math.abs(s) === kept[k])) }));
  return (radius, turn) => {
    const stretched = turn.map((row) => row.map((entry, k) => entry * radius * (semiAxes[k] ?? 0)));
    const spread = stretched.map((row) => apply(stretched, row));
    const inverses = shadows.map(({ kept }) => inverseOn(spread, kept));
    const [corner, contact, normal] = AXES.map(() => [0, 0, 0]);
    return {
      clip(place, direction, chord) {
        const [full] = inverses;
        clipQuadratic(
          form(full, direction, direction),
          form(full, place, direction),
          form(full, place, place) - 1,
          chord,
        );
      },
      boxScale(place, half) {
        let scale = 0;
        shadows.forEach(({ corners }, index) => {
          const inverse = inverses[index];
          const c = form(inverse, place, place) - 1;
          if (c <= 0) return;
          for (const signs of corners) {
            for (let k = 0; k < 3; k++) corner[k] = signs[k] * half[k];
            const [a, b] = [form(inverse, corner, corner), form(inverse, place, corner)];
            const entry = c / (b + Math.sqrt(b * b - a * c));
            if (!(entry > scale)) continue;
            for (let k = 0; k < 3; k++) contact[k] = place[k] - entry * corner[k];
            for (let k = 0; k < 3; k++) normal[k] = dot(inverse[k], contact);
            const gap = dot(normal, place) - Math.sqrt(form(spread, normal, normal));
            scale = Math.max(scale, gap / extent(half, normal));
          }
        });
        return scale;
      },
    };
  };
}

export function mouldOf(shape: Shape, dim: number): Mould {
  if (shape.kind === "polytope") return polytope(shape, dim);
  return shape.kind === "ellipsoid" ? ellipsoid(shape.semiAxes) : ball(dim);
}
