/** Points that remove each other within a fixed distance (Matérn 1960; Hanisch 1981, Section 4). */

import { meanDaughters } from "../../model/clusters.ts";
import { distributionOf } from "../../model/laws.ts";
import { shapeOf } from "../../model/shape.ts";
import type { Model } from "../../model/types.ts";
import { lensVolume } from "../../numerics/lens.ts";
import { integrate } from "../../numerics/quadrature.ts";
import { ballVolume } from "../../numerics/special.ts";
import { overIntensity } from "../cox.ts";
import { hasReached } from "../formula.ts";
import { winChance } from "./retention.ts";
import { rivalsOf } from "./rivals.ts";

export interface HardCore {
  distance: number;
  /** The chance that a rival wins: 1 in Matérn I, ½ with pairwise weights, and in Matérn II the point's own uniform mark. */
  defeat: number | "mark";
}

/** Whether the hard core keeps all grains apart. */
export function separatesGrains({ dim, hardcore, grains }: Model): boolean {
  if (!hardcore || !grains) return false;
  return 2 * distributionOf(grains.radius).max * shapeOf(grains, dim).circumradius <= hardcore.distance;
}

/** The model's one removing stage, if that is a hard core or amounts to one, as the thinning of equal balls does. */
export function hardCoreOf(model: Model): HardCore | undefined {
  const { hardcore, grains, thinning } = model;
  if (hardcore) {
    if (thinning && !separatesGrains(model)) return undefined;
    return { distance: hardcore.distance, defeat: hardcore.type === "matern1" ? 1 : "mark" };
  }
  if (!thinning || grains?.shape !== "ball") return undefined;
  const { min, max } = distributionOf(grains.radius);
  if (min < max) return undefined;
  if (thinning.weights === "equal" || thinning.weights === "radius") return { distance: 2 * max, defeat: 1 };
  return { distance: 2 * max, defeat: thinning.assignment === "global" ? "mark" : 0.5 };
}

/** For Matérn II of clusters this is Hanisch's λ E⁰[1 / count], with 1 / count written as ∫ (1 − u)^(count − 1) du. */
export function hardCoreIntensity(model: Model, core: HardCore): number | undefined {
  const { distance, defeat } = core;
  if (!model.cluster) {
    const ball = ballVolume(model.dim) * distance ** model.dim;
    const retained = (rivals: number): number => (defeat === "mark" ? winChance(rivals) : Math.exp(-defeat * rivals));
    return overIntensity(model, (intensity) => intensity * retained(intensity * ball), ball);
  }
  const rivals = rivalsOf(model.cluster, model.dim, distance, defeat === 1);
  if (!rivals) return undefined;
  const survivors = (chance: number): number => {
    const { volume, recluse } = rivals(chance);
    return (
      meanDaughters(model.cluster) *
      recluse *
      overIntensity(model, (germs) => germs * Math.exp(-germs * volume), volume)
    );
  };
  return defeat === "mark" ? integrate(survivors, 0, 1, { breaks: [1e-9, 1e-6, 1e-3] }) : survivors(defeat);
}

/** Both points of a pair win by their marks, with x rivals expected about one and y about the two together. */
function bothWin(x: number, y: number): number {
  // The difference cancels in a sparse pattern.
  if (y < 1e-4) return 1 - (x + y) / 3 + (x * x + x * y + y * y) / 12;
  return (2 * (winChance(x) - winChance(y))) / (y - x);
}

/** The product density of the survivors of Poisson or Cox germs, at distance r. */
export function productDensity(model: Model, { distance, defeat }: HardCore, r: number): number {
  if (!hasReached(r, distance)) return 0;
  const ball = ballVolume(model.dim) * distance ** model.dim;
  const lens = lensVolume(model.dim, distance, distance, r);
  const retained = (intensity: number): number =>
    defeat === "mark"
      ? bothWin(intensity * ball, intensity * (2 * ball - lens))
      : Math.exp(-intensity * defeat * (2 * ball - defeat * lens));
  return overIntensity(model, (intensity) => intensity ** 2 * retained(intensity), ball);
}
