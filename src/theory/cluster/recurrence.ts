/**
 * The dilation of a simplex or a box in any dimension, by a recurrence over the faces of its Voronoi cells.
 *
 * Like (3) of Rataj & Saxl (1997) it lowers the dimension by one at each step, but every step is a function of the
 * radius alone, so the cost grows with the number of faces and not exponentially with the depth. The balls cut from a
 * k-dimensional face a k-ball of radius x about its foot, and fill a volume A(x) of the face. If its facets lie at the
 * signed heights hᵢ from the foot, the divergence theorem gives k A = x A′ + Σ hᵢ Aᵢ, and so
 *
 *     A(x) / xᵏ = κ_k γ + Σ hᵢ ∫ₓ^∞ Aᵢ(√(y² − hᵢ²)) y⁻ᵏ⁻¹ dy,
 *
 * where γ is the share of all directions in which the face is unbounded.
 */

import { chebyshevNodes, integralsToEnd, interpolate } from "../../numerics/chebyshev.ts";
import { distinctLengths } from "../../numerics/sorted.ts";
import { ballVolume } from "../../numerics/special.ts";
import type { Dilation } from "./types.ts";

export interface Face {
  dim: number;
  /** The squared distance from its foot to the daughters whose cells meet in it. */
  squared: number;
  /** γ */
  angle: number;
  facets: { face: Face; height: number; copies: number }[];
}

/** The radii with r² = base + w², for w in [from, to]. In w, the half-integer powers at a branch point are smooth. */
interface Panel {
  base: number;
  from: number;
  to: number;
}

/** A function's values at the nodes of each panel. */
type Table = Float64Array[];

/** Squared radii this close, relatively, are one branch point. */
const SAME = 1e-14;
/** The last panel ends at this multiple of the last branch point, where A / xᵏ has reached its limit. */
const FAR = 2 ** 50;

function facesBelow(face: Face, found = new Set<Face>()): Set<Face> {
  for (const facet of face.facets) if (!found.has(facet.face)) facesBelow(facet.face, found);
  return found.add(face);
}

/** Panels double in width, starting from the distance to the singularity before. */
function panelsOf(branches: number[]): Panel[] {
  return branches.flatMap((base, i) => {
    const end = i + 1 < branches.length ? Math.sqrt(branches[i + 1] - base) : FAR * Math.sqrt(base);
    const ends = [0];
    for (let w = Math.sqrt(base - (branches[i - 1] ?? 0)) / 2; w < end; w *= 2) ends.push(w);
    return ends.map((from, k) => ({ base, from, to: ends[k + 1] ?? end }));
  });
}

/** The share A / (κ_k xᵏ) of a face's ball, and the share A′ / (k κ_k xᵏ⁻¹) of its sphere. */
function sharesOf(face: Face, panels: Panel[], known: Map<Face, Table>): { ball: Table; sphere: Table } {
  const kappaRatio = face.dim > 0 ? ballVolume(face.dim - 1) / ballVolume(face.dim) : 0;
  const shares = { ball: Array<Float64Array>(panels.length), sphere: Array<Float64Array>(panels.length) };
  let beyond = face.angle;
  for (let p = panels.length - 1; p >= 0 && panels[p].base >= face.squared * (1 - SAME); p--) {
    const { base, from, to } = panels[p];
    const nodes = chebyshevNodes(from, to);
    const radii = nodes.map((w) => Math.sqrt(Math.max(0, base - face.squared) + w * w));
    /** Σ hᵢ Aᵢ / (κ_k xᵏ) */
    const flux = new Float64Array(nodes.length);
    for (const { face: facet, height, copies } of face.facets) {
      known.get(facet)?.[p]?.forEach((share, j) => {
        const radius = Math.sqrt(Math.max(0, base - facet.squared) + nodes[j] ** 2);
        flux[j] += (copies * height * kappaRatio * share * (radius / radii[j]) ** facet.dim) / radii[j];
      });
    }
    const integrand = flux.map((value, j) => (value * nodes[j]) / radii[j] ** 2);
    const { atNodes, whole } = integralsToEnd(integrand, to - from);
    shares.ball[p] = atNodes.map((integral) => beyond + integral);
    shares.sphere[p] = shares.ball[p].map((share, j) => share - flux[j] / face.dim);
    beyond += whole;
  }
  return shares;
}

/** `cells` stands for the Voronoi cells of all the daughters together, so its angle is 1 and its foot a daughter. */
export function recurrentDilation(cells: Face, daughters: number): Dilation {
  const faces = [...facesBelow(cells)];
  const branches = distinctLengths(
    faces.map(({ squared }) => squared),
    SAME / 2,
  );
  const panels = panelsOf(branches);
  const known = new Map<Face, Table>();
  for (const face of faces.slice(0, -1)) known.set(face, sharesOf(face, panels, known).ball);
  const { ball, sphere } = sharesOf(cells, panels, known);

  function shareAt(table: Table, r: number): number {
    if (r * r <= branches[0]) return daughters;
    const p = panels.findLastIndex(({ base, from }) => r * r - base >= from * from);
    const { base, from, to } = panels[p];
    const w = Math.sqrt(r * r - base);
    return p === panels.length - 1 ? 1 : interpolate(table[p], from, to, w);
  }

  // The recurrence runs inwards from infinity, and must arrive at disjoint balls.
  const error = Math.abs(interpolate(ball[0], 0, panels[0].to, 0) / daughters - 1);
  const { dim } = cells;
  const kappa = ballVolume(dim);
  return {
    volume: (r) => kappa * r ** dim * shareAt(ball, r),
    slope: (r) => dim * kappa * r ** (dim - 1) * shareAt(sphere, r),
    breaks: branches.map(Math.sqrt),
    notes:
      error < 1e-9 ? [] : [`The dilation of this cluster has a relative error of about ${error.toExponential(0)}.`],
  };
}
