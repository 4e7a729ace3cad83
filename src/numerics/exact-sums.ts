/**
 * A vector of sums without rounding error, so that the order of the terms does not matter. Each sum is kept as
 * doubles that do not overlap, smallest first (Shewchuk 1997). A term that is not finite makes its sum NaN.
 */
export class ExactSums {
  private readonly expansions: number[][];

  constructor(size: number) {
    this.expansions = Array.from({ length: size }, () => []);
  }

  add(terms: ArrayLike<number>): void {
    for (let i = 0; i < terms.length; i++) {
      if (terms[i] !== 0) grow(this.expansions[i], terms[i]);
    }
  }

  /** Each sum, correctly rounded. */
  values(): Float64Array {
    return Float64Array.from(this.expansions, round);
  }
}

function grow(expansion: number[], term: number): void {
  let [carry, kept] = [term, 0];
  for (const part of expansion) {
    const sum = carry + part;
    const error = Math.abs(carry) < Math.abs(part) ? carry - (sum - part) : part - (sum - carry);
    if (error !== 0) expansion[kept++] = error;
    carry = sum;
  }
  if (!Number.isFinite(carry)) [carry, kept] = [NaN, 0];
  expansion[kept] = carry;
  if (expansion.length > kept + 1) expansion.length = kept + 1;
}

function round(expansion: number[]): number {
  let sum = 0;
  for (let i = expansion.length - 1; i >= 0; i--) {
    const before = sum;
    sum += expansion[i];
    const error = expansion[i] - (sum - before);
    if (error === 0) continue;
    // The addition may have broken a tie to even, where the parts below say which way to go.
    const across = sum + 2 * error;
    return i > 0 && error < 0 === expansion[i - 1] < 0 && across - sum === 2 * error ? across : sum;
  }
  return sum;
}
