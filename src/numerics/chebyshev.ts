/** A smooth function on an interval, held by its values at Chebyshev nodes. The ends are not among the nodes. */

const ORDER = 24;
const ANGLES = Float64Array.from({ length: ORDER }, (_, j) => (Math.PI * (j + 0.5)) / ORDER);
const COSINES = ANGLES.map(Math.cos);

/** ∫ Tₖ from cos(angle) to 1. */
function integralOfT(k: number, angle: number): number {
  const part = (m: number): number => (m === 0 ? 0 : Math.sin((m * angle) / 2) ** 2 / m);
  return part(k + 1) - part(k - 1);
}

/** The weight of each node in the integral from cos(angle) to 1. */
function weightsFrom(angle: number): Float64Array {
  const integrals = ANGLES.map((_, k) => ((k === 0 ? 1 : 2) * integralOfT(k, angle)) / ORDER);
  return ANGLES.map((node) => integrals.reduce((sum, integral, k) => sum + integral * Math.cos(k * node), 0));
}

let weights: Float64Array[] | undefined;

export function chebyshevNodes(from: number, to: number): Float64Array {
  return COSINES.map((x) => from + ((to - from) * (1 + x)) / 2);
}

/** The integrals from each node to the end of an interval of the given width, and over all of it. */
export function integralsToEnd(values: Float64Array, width: number): { atNodes: Float64Array; whole: number } {
  weights ??= [...ANGLES, Math.PI].map(weightsFrom);
  const integrals = new Float64Array(ORDER + 1);
  weights.forEach((row, i) => {
    for (let j = 0; j < ORDER; j++) integrals[i] += (width / 2) * row[j] * values[j];
  });
  return { atNodes: integrals.subarray(0, ORDER), whole: integrals[ORDER] };
}

/** The value at x, by the barycentric formula. */
export function interpolate(values: Float64Array, from: number, to: number, x: number): number {
  const t = (2 * (x - from)) / (to - from) - 1;
  let [sum, total] = [0, 0];
  for (let j = 0; j < ORDER; j++) {
    if (t === COSINES[j]) return values[j];
    const weight = ((j % 2 === 0 ? 1 : -1) * Math.sin(ANGLES[j])) / (t - COSINES[j]);
    sum += weight * values[j];
    total += weight;
  }
  return sum / total;
}
