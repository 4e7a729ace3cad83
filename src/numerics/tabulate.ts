/** Piecewise Chebyshev interpolation of a costly continuous function, built only where it pays. */

import { sortedDistinct } from "./sorted.ts";

type Curve = (x: number) => number;

const DEGREE = 16;

interface Piece {
  from: number;
  to: number;
  calls: number;
  coefficients?: number[];
  halves?: [Piece, Piece];
}

function chebyshev(values: number[]): number[] {
  const halved = (i: number): number => (i === 0 || i === DEGREE ? 0.5 : 1);
  return values.map((_, k) => {
    const sum = values.reduce((total, value, j) => total + halved(j) * value * Math.cos((Math.PI * j * k) / DEGREE), 0);
    return (2 * halved(k) * sum) / DEGREE;
  });
}

function clenshaw(coefficients: number[], x: number): number {
  let next = 0;
  let afterNext = 0;
  for (let k = DEGREE; k > 0; k--) {
    const current = coefficients[k] + 2 * x * next - afterNext;
    afterNext = next;
    next = current;
  }
  return coefficients[0] + x * next - afterNext;
}

/**
 * A stand-in for f, good to the relative `tolerance` or else to `absolute`. `places` are the ends of the range and
 * any kinks. A piece is fitted once it has been called as often as a fit costs, and halved if the fit fails. So
 * where f is too rough to fit, and outside the range, f itself answers, and the work is never more than doubled.
 */
export function tabulate(f: Curve, places: number[], tolerance = 1e-11, absolute = 0): Curve {
  const ends = sortedDistinct(places.filter(Number.isFinite));
  const pieceOf = (from: number, to: number): Piece => ({ from, to, calls: 0 });
  const pieces = ends.slice(1).map((to, i) => pieceOf(ends[i], to));

  function fit(piece: Piece): void {
    const { from, to } = piece;
    const values = Array.from({ length: DEGREE + 1 }, (_, j) =>
      f(from + (to - from) * Math.cos((Math.PI * j) / (2 * DEGREE)) ** 2),
    );
    const coefficients = chebyshev(values);
    const error = Math.max(...coefficients.slice(-3).map(Math.abs));
    if (error <= Math.max(absolute, tolerance * Math.min(...values.map(Math.abs)))) piece.coefficients = coefficients;
    else piece.halves = [pieceOf(from, (from + to) / 2), pieceOf((from + to) / 2, to)];
  }

  return (x) => {
    let piece = pieces.find(({ from, to }) => from <= x && x <= to);
    if (!piece) return f(x);
    while (piece.halves) piece = piece.halves[x <= piece.halves[0].to ? 0 : 1] as Piece;
    if (piece.coefficients)
      return clenshaw(piece.coefficients, (2 * x - piece.from - piece.to) / (piece.to - piece.from));
    if (++piece.calls > DEGREE) fit(piece);
    return f(x);
  };
}
