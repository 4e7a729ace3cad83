/**
 * A vector of sums without rounding error, so that the order of the terms does not matter. Each sum is kept as
 * doubles that do not overlap (Shewchuk 1997). A term that is not finite makes its sum NaN.
 */
export class ExactSums {
  /** Sum i is that of all `layers[k][i]`: the smallest part first, and zeros after the largest. */
  readonly layers: Float64Array[] = [];
  private readonly size: number;

  constructor(size: number) {
    this.size = size;
  }

  add(terms: ArrayLike<number>): void {
    if (terms.length !== this.size) throw new RangeError(`${terms.length} terms for ${this.size} sums`);
    for (let i = 0; i < terms.length; i++) {
      if (terms[i] !== 0) this.grow(i, terms[i]);
    }
  }

  /** Each sum, correctly rounded. */
  values(): Float64Array {
    return new Float64Array(this.size).map((_, i) => round(this.layers.map((layer) => layer[i])));
  }

  private grow(i: number, term: number): void {
    const { layers } = this;
    let carry = term;
    let kept = 0;
    for (const layer of layers) {
      const part = layer[i];
      if (part === 0) break;
      layer[i] = 0;
      const sum = carry + part;
      const error = Math.abs(carry) < Math.abs(part) ? carry - (sum - part) : part - (sum - carry);
      if (error !== 0 && Number.isFinite(sum)) layers[kept++][i] = error;
      carry = sum;
    }
    if (kept === layers.length) layers.push(new Float64Array(this.size));
    layers[kept][i] = Number.isFinite(carry) ? carry : NaN;
  }
}

function round(parts: number[]): number {
  let sum = 0;
  for (let i = parts.length - 1; i >= 0; i--) {
    const before = sum;
    sum += parts[i];
    const error = parts[i] - (sum - before);
    if (error === 0) continue;
    // The addition may have broken a tie to even, where the parts below say which way to go.
    const across = sum + 2 * error;
    return i > 0 && error < 0 === parts[i - 1] < 0 && across - sum === 2 * error ? across : sum;
  }
  return sum;
}
