/** Writes down the law f(r) / g(r): the radii to propose, so that retention g leaves the wanted f. */

import type { Distribution } from "../model/distribution.ts";
import { distributionOf } from "../model/laws.ts";
import type { Law } from "../model/types.ts";
import { sumOf } from "../numerics/lists.ts";
import { sortedDistinct } from "../numerics/sorted.ts";

export type Curve = (r: number) => number;

interface Reweighted {
  law: number | Law;
  /** ∫ f / g: proposed grains for each survivor. Infinity where it diverges. */
  total: number;
}

const DIVERGENT: Reweighted = { law: 1, total: Infinity };

/** A piece of a table is split while its straight line misses more than this share of the number or the volume. */
const PIECE_ERROR = 1e-7;
/** An unbounded law ends where the tail beyond holds less than this share of the number and of the volume. */
export const TAIL_CUT = 1e-12;

/**
 * Where ln(1 / g) is a polynomial of low enough degree, dividing by g keeps an exponential, gamma or truncated
 * normal law in its family: Sections 3.2.1 and 3.2.2 of Månsson & Rudemo. Three values give the coefficients.
 */
function tilted(law: Law, wanted: Distribution, loss: Curve): Reweighted {
  const step = wanted.quantile(0.5);
  const [a, b, c] = [0, step, 2 * step].map(loss);
  const quadratic = (a - 2 * b + c) / (2 * step * step);
  const linear = (4 * b - 3 * a - c) / (2 * step);
  const rescaled = (scale: number): number => scale / (1 - linear * scale);
  let found = law;
  if (law.law === "exponential") found = { ...law, mean: rescaled(law.mean) };
  if (law.law === "gamma") found = { ...law, scale: rescaled(law.scale) };
  if (law.law === "truncatedNormal") {
    const variance = 1 / (law.sigma ** -2 - 2 * quadratic);
    found = { ...law, mu: variance * (law.mu / law.sigma ** 2 + linear), sigma: Math.sqrt(variance) };
  }
  const total = (wanted.density(step) * Math.exp(b)) / distributionOf(found).density(step);
  return total > 0 ? { law: found, total } : DIVERGENT;
}

interface Piece {
  from: number;
  to: number;
  /** The density at the start, in the middle and at the end. */
  heights: number[];
}

function firstKnots(wanted: Distribution): number[] {
  const tails = [0.3, 0.1, 1e-2, 1e-3, 1e-4, 1e-6, 1e-9, 1e-12];
  const start = Number.isFinite(wanted.density(wanted.min)) ? wanted.min : wanted.quantile(TAIL_CUT);
  const inner =
    wanted.max < Infinity
      ? [...wanted.kinks, wanted.max]
      : [
          ...tails.map(wanted.quantile),
          ...[0.5, ...tails, 1e-16, 1e-22, 1e-30, 1e-45, 1e-70, 1e-100].map(wanted.upperQuantile),
        ];
  return sortedDistinct([start, ...inner]);
}

/** Pieces on which the density is nearly straight. Undefined if its tail does not die away. */
function straightPieces(density: Curve, wanted: Distribution, dim: number): Piece[] | undefined {
  const pieceOf = (from: number, to: number, atFrom = density(from), atTo = density(to)): Piece => ({
    from,
    to,
    heights: [atFrom, density((from + to) / 2), atTo],
  });
  const knots = firstKnots(wanted);
  const coarse = knots.slice(1).map((to, i) => pieceOf(knots[i], to));
  const mass = ({ from, to, heights }: Piece): number => (to - from) * heights[1];
  const number = coarse.reduce((sum, piece) => sum + mass(piece), 0);
  const volume = coarse.reduce((sum, piece) => sum + mass(piece) * ((piece.from + piece.to) / 2) ** dim, 0);
  /** What an error in the density over a piece does to the number or the volume. */
  const effect = ({ from, to }: Piece, error: number): number =>
    (to - from) * error * (1 / number + to ** dim / volume);
  const matters = (piece: Piece): boolean => !(effect(piece, Math.max(...piece.heights)) < TAIL_CUT / 10);
  if (!Number.isFinite(volume) || coarse.some(({ heights }) => !heights.every(Number.isFinite))) return undefined;
  if (wanted.max === Infinity && matters(coarse[coarse.length - 1])) return undefined;

  const split = (piece: Piece): Piece[] => {
    const { from, to, heights } = piece;
    const middle = (from + to) / 2;
    if (effect(piece, Math.abs(sag(piece))) < PIECE_ERROR || middle === from || middle === to) return [piece];
    return [pieceOf(from, middle, heights[0], heights[1]), pieceOf(middle, to, heights[1], heights[2])].flatMap(split);
  };
  const pieces = coarse.flatMap(split);
  return wanted.max < Infinity ? pieces : pieces.slice(0, pieces.findLastIndex(matters) + 1);
}

function sag({ heights: [start, middle, end] }: Piece): number {
  return middle - (start + end) / 2;
}

/** Each entry is moved to make up for the mass that straight lines miss beside it, which is ⅔ width × sag. */
function tableOf(pieces: Piece[]): Reweighted {
  const r = [pieces[0].from, ...pieces.map(({ to }) => to)];
  const width = (piece?: Piece): number => (piece ? piece.to - piece.from : 0);
  const missed = (piece?: Piece): number => (piece ? (2 / 3) * width(piece) * sag(piece) : 0);
  let total = 0;
  const heights = r.map((_, i) => {
    const [left, right] = [pieces[i - 1], pieces[i]];
    const span = width(left) + width(right);
    const height = Math.max(0, (right ? right.heights[0] : left.heights[2]) + (missed(left) + missed(right)) / span);
    total += (height * span) / 2;
    return height;
  });
  return { law: { law: "table", r, density: heights.map((height) => height / total) }, total };
}

/** The result takes the loss −ln g. `explicit` says that dividing by g keeps the law in its family. */
export function reweigher(law: number | Law, dim: number, explicit: boolean): (loss: Curve) => Reweighted {
  const wanted = distributionOf(law);
  return (loss) => {
    if (typeof law === "number") return { law, total: Math.exp(loss(law)) };
    if (wanted.atoms.length > 0) {
      const weights = wanted.atoms.map(({ value, weight }) => weight * Math.exp(loss(value)));
      const total = sumOf(weights);
      const values = wanted.atoms.map(({ value }) => value);
      return { law: { law: "discrete", values, weights: weights.map((weight) => weight / total) }, total };
    }
    if (explicit) return tilted(law, wanted, loss);
    const pieces = straightPieces((r) => wanted.density(r) * Math.exp(loss(r)), wanted, dim);
    return pieces ? tableOf(pieces) : DIVERGENT;
  };
}
