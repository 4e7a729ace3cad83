/** What a germ contributes to the distances of a model. */

/** ψ(r), the mean volume of what one germ gives rise to, dilated by r. */
export interface Dilation {
  volume(r: number): number;
  /** dψ/dr, from the right. */
  slope(r: number): number;
  /** The radii at which ψ is not smooth. */
  breaks: number[];
  /** The accuracy, where it is below the standard. */
  notes?: string[];
}

/** The distance from a typical daughter to the nearest other one of its cluster. */
export interface Siblings {
  /** The probability that it exceeds r. */
  recluse(r: number): number;
  /** 1 − recluse, with a small relative error. */
  accompanied(r: number): number;
  /** The distances at which these are not smooth. */
  breaks: number[];
}

export interface ClusterTheory {
  /** Undefined where no formula is known. */
  dilation: Dilation | undefined;
  siblings: Siblings;
  /** The mean number of different places that the daughters take, which is the limit of ψ(r) / (κ rᵈ) at 0. */
  places: number;
}
