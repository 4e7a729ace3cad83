import type { RandomCluster } from "../../model/types.ts";
import type { Placement } from "./coverage.ts";
import { gaussianPlacement } from "./gaussian.ts";
import { roundPlacement, twoPlaces } from "./round.ts";

/** The law of one daughter about its parent. */
export function placementOf(cluster: RandomCluster, dim: number): Placement {
  if (cluster.shape === "gaussian") return gaussianPlacement(cluster.sigma, dim);
  if (cluster.shape === "sphere" && dim === 1) return twoPlaces(cluster.radius);
  return roundPlacement(cluster.shape, cluster.radius, dim);
}
