/** What the formulas need to know of the law μ of one daughter of a random cluster. */

/** How much of μ a ball B_r(x) covers. */
export interface Coverage {
  /** μ(B_r(x)) */
  share: number;
  /** 1 − share, with a small relative error. */
  rest: number;
  /** ∂ share / ∂r */
  slope: number;
}

export const FULL_COVERAGE: Coverage = { share: 1, rest: 0, slope: 0 };
export const NO_COVERAGE: Coverage = { share: 0, rest: 1, slope: 0 };

export type OfCoverage = (coverage: Coverage) => number;

export interface Placement {
  /** Of a ball of radius r whose centre lies at the given distance from the parent. */
  coverage(r: number, distance: number): Coverage;
  /** ∫ f dx over all centres x. f is 0 without coverage, and changes most where the share is near 1/n. */
  overSpace(r: number, n: number, f: OfCoverage): number;
  /** E f for the ball about a daughter. */
  overDaughter(r: number, f: OfCoverage): number;
  /** The radii at which these are not smooth. */
  breaks: number[];
}
