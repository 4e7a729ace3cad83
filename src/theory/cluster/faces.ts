/** The faces of the Voronoi cells of boxes and simplices, for the recurrence. Congruent faces are held once. */

import { sumOf } from "../../numerics/lists.ts";
import { integrate } from "../../numerics/quadrature.ts";
import { normalBelow } from "../../numerics/special.ts";
import { dot, minus } from "../../numerics/vector.ts";
import type { Face } from "./recurrence.ts";

/** Beyond these sizes the recurrence takes more than seconds. */
const MOST_BOX_FACES = 256;
const MOST_SIMPLEX_VERTICES = 8;

/** All the cells together, from those of the daughters. */
function joined(cells: Face[], copies: number): Face {
  const facets = cells.flatMap((cell) => cell.facets.map((facet) => ({ ...facet, copies: copies * facet.copies })));
  return { dim: cells[0].dim, squared: 0, angle: 1, facets };
}

/** A corner's cell is bounded by one wall across each edge (Rataj & Saxl 1997, (5)). */
export function boxCells(edges: number[], dim: number): Face | undefined {
  const lengths = [...new Set(edges)];
  const counts = lengths.map((length) => edges.filter((edge) => edge === length).length);
  if (counts.reduce((product, count) => product * (count + 1), 1) > MOST_BOX_FACES) return undefined;
  const faces = new Map<string, Face>();

  /** `open` counts, for each length, the walls in which the face does not lie. */
  function faceOf(open: number[]): Face {
    const walls = sumOf(open);
    const face = faces.get(open.join()) ?? {
      dim: dim - edges.length + walls,
      squared: lengths.reduce((sum, length, i) => sum + (counts[i] - open[i]) * (length / 2) ** 2, 0),
      angle: 2 ** -walls,
      facets: open.flatMap((copies, i) =>
        copies > 0 ? { face: faceOf(open.with(i, copies - 1)), height: lengths[i] / 2, copies } : [],
      ),
    };
    faces.set(open.join(), face);
    return face;
  }
  return joined([faceOf(counts)], 2 ** edges.length);
}

/** The cells of j vertices meet in a face whose n − j walls have normals with equal cosines 1/(j + 1). */
export function regularSimplexCells(n: number, edge: number, dim: number): Face {
  function faceOf(j: number): Face {
    const atCommonPart = (t: number): number => Math.exp((-t * t) / 2) * normalBelow(t / Math.sqrt(j)) ** (n - j);
    return {
      dim: dim + 1 - j,
      squared: (edge * edge * (j - 1)) / (2 * j),
      angle: integrate(atCommonPart, -10, 20, { breaks: [0, 5], tolerance: 1e-13 }) / Math.sqrt(2 * Math.PI),
      facets: j < n ? [{ face: faceOf(j + 1), height: edge / Math.sqrt(2 * j * (j + 1)), copies: n - j }] : [],
    };
  }
  return joined([faceOf(1)], n);
}

/** The Gram matrix of the other vectors, once they are projected along vector `k`. */
function projected(gram: number[][], k: number): number[][] {
  return gram
    .toSpliced(k, 1)
    .map((row) => row.map((entry, j) => entry - (row[k] * gram[k][j]) / gram[k][k]).toSpliced(k, 1));
}

/**
 * The share of all directions that make an obtuse angle with each of some vectors: a normal orthant probability.
 * Plackett's identity gives its rate of change as the first vector is turned from a right angle into its place.
 */
function orthantShare(gram: number[][]): number {
  const size = gram.length;
  const angleTo = (i: number, j: number): number =>
    Math.asin(Math.max(-1, Math.min(1, gram[i][j] / Math.sqrt(gram[i][i] * gram[j][j]))));
  let share = size <= 3 ? 2 ** -size : orthantShare(gram.slice(1).map((row) => row.slice(1))) / 2;
  for (let j = 1; j < size; j++) {
    const angle = angleTo(0, j);
    const turned = (part: number): number => {
      const t = Math.sin(part * angle) / Math.sin(angle);
      const between = gram.map((row, a) => row.map((entry, b) => ((a === 0) === (b === 0) ? entry : t * entry)));
      return orthantShare(projected(projected(between, j), 0));
    };
    if (size <= 3) for (let i = 0; i < j; i++) share += angleTo(i, j) / (2 ** (size - 1) * Math.PI);
    else if (angle !== 0) share += (angle * integrate(turned, 0, 1, { absolute: 1e-11 })) / (2 * Math.PI);
  }
  return share;
}

/** For affinely independent points. A face is bounded by the walls ⟨x, uᵢ⟩ ≤ bᵢ, of which `gram` holds ⟨uᵢ, uⱼ⟩. */
export function simplexCells(points: number[][], dim: number): Face | undefined {
  if (points.length > MOST_SIMPLEX_VERTICES) return undefined;
  const faces = new Map<string, Face>();

  function faceOf(others: number[], gram: number[][], bounds: number[], squared: number): Face {
    const face = faces.get(others.join()) ?? {
      dim: dim + 1 - points.length + others.length,
      squared,
      // A whole cell's angle is never needed: those of all the cells add up to 1.
      angle: squared > 0 ? orthantShare(gram) : Number.NaN,
      facets: bounds.map((bound, k) => {
        const height = bound / Math.sqrt(gram[k][k]);
        const shifted = bounds.map((b, i) => b - (gram[i][k] * bound) / gram[k][k]).toSpliced(k, 1);
        const facet = faceOf(others.toSpliced(k, 1), projected(gram, k), shifted, squared + height * height);
        return { face: facet, height, copies: 1 };
      }),
    };
    faces.set(others.join(), face);
    return face;
  }

  const cells = points.map((vertex, own) => {
    const others = [...points.keys()].toSpliced(own, 1);
    const normals = others.map((other) => minus(points[other], vertex));
    const gram = normals.map((u) => normals.map((v) => dot(u, v)));
    return faceOf(
      others,
      gram,
      normals.map((u) => dot(u, u) / 2),
      0,
    );
  });
  return joined(cells, 1);
}
