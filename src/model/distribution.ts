/** What the formulas and the samplers need to know of a law on [0, ∞). A plain number is a law with one atom. */
export interface Distribution {
  /** The ends of the support; `max` may be Infinity. */
  min: number;
  max: number;
  /** In increasing order. Empty for a law with a density; otherwise they hold all the mass. */
  atoms: { value: number; weight: number }[];
  /** Places inside the support where the density is not smooth. */
  kinks: number[];
  /** 0 for a law of atoms. */
  density(x: number): number;
  /** P(X ≤ x) */
  below(x: number): number;
  /** P(X > x), with a small relative error far into the tail. */
  above(x: number): number;
  /** The least x with P(X ≤ x) ≥ p. */
  quantile(p: number): number;
  /** The least x with P(X > x) ≤ p, for p down to 10⁻¹⁰⁰. */
  upperQuantile(p: number): number;
  /** E[X^order; X > from], the whole moment where `from` is left out. */
  moment(order: number, from?: number): number;
  /** E f(X), by quadrature that is told of the `breaks` of f. */
  expect(f: (x: number) => number, breaks?: number[]): number;
}
