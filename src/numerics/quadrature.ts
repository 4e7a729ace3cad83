/** Adaptive Gauss–Kronrod quadrature. */

import { sortedDistinct } from "./sorted.ts";

interface QuadratureOptions {
  /** Places where f is not smooth or changes quickly, in any order. Those outside the range are ignored. */
  breaks?: readonly number[];
  /** The relative error sought; 10⁻¹⁰ by default. */
  tolerance?: number;
  /** An absolute error that is good enough, for an integral that may be lost in rounding. */
  absolute?: number;
  /** Over an infinite range, the length on which f decays. By default the distance of the last break from 0, or 1. */
  scale?: number;
}

/** An integral that rounding or a rough integrand keeps from a usable accuracy. */
export class QuadratureError extends RangeError {}

type Integrand = (x: number) => number;

/** The 21-point Kronrod rule on [−1, 1], from the end to the middle. Every second node is one of Gauss's 10. */
const NODES = [
  0.9956571630258081, 0.9739065285171717, 0.9301574913557082, 0.8650633666889845, 0.7808177265864169,
  0.6794095682990244, 0.5627571346686047, 0.4333953941292472, 0.2943928627014602, 0.14887433898163122,
];
const KRONROD = [
  0.011694638867371874, 0.032558162307964725, 0.054755896574351995, 0.07503967481091996, 0.0931254545836976,
  0.10938715880229764, 0.12349197626206584, 0.13470921731147334, 0.14277593857706009, 0.14773910490133849,
];
const KRONROD_MIDDLE = 0.1494455540029169;
const GAUSS = [
  0, 0.06667134430868814, 0, 0.1494513491505806, 0, 0.21908636251598204, 0, 0.26926671930999635, 0, 0.29552422471475287,
];

const MOST_BISECTIONS = 600;
/** Rounding in f can keep the tolerance out of reach. Beyond this relative error the integral is refused. */
const WORST_ERROR = 1e-5;

interface Panel {
  f: Integrand;
  from: number;
  to: number;
  value: number;
  /** ∫ |f| */
  size: number;
  error: number;
}

function panelOf(f: Integrand, from: number, to: number): Panel {
  const half = (to - from) / 2;
  const middle = from + half;
  let kronrod = KRONROD_MIDDLE * f(middle);
  let size = Math.abs(kronrod);
  let gauss = 0;
  for (let i = 0; i < NODES.length; i++) {
    const left = f(middle - half * NODES[i]);
    const right = f(middle + half * NODES[i]);
    kronrod += KRONROD[i] * (left + right);
    gauss += GAUSS[i] * (left + right);
    size += KRONROD[i] * (Math.abs(left) + Math.abs(right));
  }
  // The difference is the error of the Gauss rule. Once that has converged, the Kronrod rule is far better.
  const difference = Math.abs(kronrod - gauss);
  const error = difference && difference * Math.min(1, 3000 * Math.sqrt(difference / size));
  return { f, from, to, value: kronrod * half, size: size * half, error: error * half };
}

/** Moves a piece to [0, 1] by x = 3u² − 2u³, which makes half-integer powers at both ends smooth. */
function finitePiece(f: Integrand, from: number, to: number): Integrand {
  const width = to - from;
  return (u) => {
    const v = 1 - u;
    const x = u < 0.5 ? from + width * u * u * (3 - 2 * u) : to - width * v * v * (3 - 2 * v);
    return x > from && x < to ? 6 * width * u * v * f(x) : 0;
  };
}

/** Moves the half-line that leaves `start` in the direction of `scale` to [0, 1]. */
function infinitePiece(f: Integrand, start: number, scale: number): Integrand {
  return (u) => {
    const t = u / (1 - u);
    const x = start + scale * t * t;
    return x !== start && Number.isFinite(x) ? (2 * Math.abs(scale) * t * f(x)) / (1 - u) ** 2 : 0;
  };
}

function piecesOf(f: Integrand, from: number, to: number, { breaks = [], scale }: QuadratureOptions): Integrand[] {
  const inner = sortedDistinct(breaks.filter((x) => x > from && x < to));
  if (from === -Infinity && to === Infinity && inner.length === 0) inner.push(0);
  return [...inner, to].map((end, i) => {
    const start = i === 0 ? from : inner[i - 1];
    if (end === Infinity) return infinitePiece(f, start, scale ?? (Math.abs(start) || 1));
    if (start === -Infinity) return infinitePiece(f, end, -(scale ?? (Math.abs(end) || 1)));
    return finitePiece(f, start, end);
  });
}

/**
 * ∫ f over [from, to], which is 0 unless from < to. Either end may be infinite. f is never called at an end or a
 * break, and may have an integrable singularity there.
 */
export function integrate(f: Integrand, from: number, to: number, options: QuadratureOptions = {}): number {
  if (from >= to) return 0;
  const { tolerance = 1e-10, absolute = 1e-290 } = options;
  const panels = piecesOf(f, from, to, options).map((piece) => panelOf(piece, 0, 1));
  for (let bisections = 0; ; bisections++) {
    let value = 0;
    let size = 0;
    let error = 0;
    let worst = 0;
    for (let i = 0; i < panels.length; i++) {
      value += panels[i].value;
      size += panels[i].size;
      error += panels[i].error;
      if (panels[i].error > panels[worst].error) worst = i;
    }
    if (!Number.isFinite(value) || error <= Math.max(absolute, tolerance * size)) return value;
    if (bisections === MOST_BISECTIONS) {
      if (error <= WORST_ERROR * size) return value;
      throw new QuadratureError(`the integral over [${from}, ${to}] did not converge: it is ${value} ± ${error}`);
    }
    const panel = panels[worst];
    const middle = (panel.from + panel.to) / 2;
    panels[worst] = panelOf(panel.f, panel.from, middle);
    panels.push(panelOf(panel.f, middle, panel.to));
  }
}
