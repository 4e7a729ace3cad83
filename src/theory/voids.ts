/** The probability that a region of a given volume holds no germ, for Poisson or Cox germs. */

import { distributionOf } from "../model/laws.ts";
import { meanGermIntensity } from "../model/scales.ts";
import type { Model } from "../model/types.ts";
import { overIntensity } from "./cox.ts";

/**
 * The model as seen from a fixed place, or from a typical point. A typical point is more likely to lie in a dense
 * replicate, so from there the law of a Cox intensity is weighted by Λ.
 */
type Viewpoint = "place" | "point";

export interface Voids {
  /** ln P(no germ in a region). As logarithms, ratios of these outlast an underflow. */
  lnVoid(volume: number, from: Viewpoint): number;
  /** P(some germ in a region), given none in a part of it whose volume is `givenVoid`. */
  hit(volume: number, from: Viewpoint, givenVoid?: number): number;
}

export function voidsOf(model: Model): Voids {
  const least = distributionOf(model.intensity).min;
  const mean = meanGermIntensity(model);
  const weight = (intensity: number, from: Viewpoint): number => (from === "point" ? intensity / mean : 1);
  const scaledVoid = (volume: number, from: Viewpoint): number =>
    overIntensity(model, (intensity) => weight(intensity, from) * Math.exp((least - intensity) * volume), volume);
  return {
    lnVoid: (volume, from) => Math.log(scaledVoid(volume, from)) - least * volume,
    hit(volume, from, givenVoid = 0) {
      const given = (intensity: number): number =>
        -weight(intensity, from) *
        Math.exp((least - intensity) * givenVoid) *
        Math.expm1(intensity * (givenVoid - volume));
      return Math.min(1, Math.abs(overIntensity(model, given, givenVoid || volume)) / scaledVoid(givenVoid, from));
    },
  };
}
