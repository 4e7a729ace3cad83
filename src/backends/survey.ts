/** Puts a request's queries to an observer tile by tile, and widens the halo of each tile until all are settled. */

import type { Tile } from "../estimators/grid.ts";
import { type Answer, reachOf } from "../estimators/queries.ts";
import { volumeOf } from "../model/box.ts";
import { meanDaughters } from "../model/clusters.ts";
import { InputError } from "../model/errors.ts";
import { distributionOf } from "../model/laws.ts";
import { contactDistance, grainRadius, survivorIntensity } from "../model/scales.ts";
import type { Model } from "../model/types.ts";
import { product } from "../numerics/lists.ts";
import { remember } from "../numerics/remembered.ts";
import { threefry } from "../numerics/threefry.ts";
import { type Blueprint, STREAM } from "./blueprint.ts";
import type { Observer, Pass, Request, Unsettled } from "./contract.ts";
import { type Frame, frameOf, TOO_FAR_REMEDY, type Widths } from "./frame.ts";
import { type CountTable, poissonCounts } from "./tables.ts";

/** What one pass may hold in memory. */
export const MOST_POINTS_IN_REACH = 2 ** 25;
/** Empty cells take no memory, but this many take most of a second. */
const MOST_CELLS_IN_REACH = 2 ** 24;

interface Site {
  /** From 0. */
  replicate: number;
  tile: Tile;
}

/** The intensity of the germs in one replicate: drawn from its law, if it has one. */
export function germIntensity({ intensity }: Model, { seed }: Blueprint, replicate: number): number {
  if (typeof intensity === "number") return intensity;
  const [high, low] = threefry([seed[0], seed[1], replicate, STREAM.intensity], [0, 0, 0, 0]);
  return distributionOf(intensity).quantile((high * 2 ** 20 + (low >>> 12) + 0.5) / 2 ** 52);
}

/** The first widths to try on a tile of this volume: about one such tile in a hundred needs more. */
export function firstWidths(model: Model, { blueprint, grid, queries }: Request, volume: number): Widths {
  const likely = largestVoid(model, volume);
  const margins = queries.map((query) => {
    const reach = reachOf(query, grid.spacing);
    return "view" in query ? Math.min(reach, likely) : reach;
  });
  const { grains, thinning } = model;
  let allowance = Infinity;
  if (grains && thinning && thinning.weights !== "radius") {
    const rare = distributionOf(grains.radius).upperQuantile(1e-4) * (blueprint.grains?.shape.circumradius ?? 1);
    allowance = Math.min(1.01 * rare, blueprint.layers[blueprint.layers.length - 1].bound);
  }
  return { margin: Math.max(0, ...margins), allowance };
}

/** A ball of this radius is seldom free of points anywhere in the volume. */
function largestVoid(model: Model, volume: number): number {
  const exponent = Math.log(1000 * Math.max(10, survivorIntensity(model) * volume));
  // Grains matter here only where they thin.
  const points = { ...model, grains: model.thinning && model.grains };
  return contactDistance(points, exponent) + grainRadius(points);
}

export class Survey {
  private readonly model: Model;
  private readonly request: Request;
  private readonly observer: Observer;
  private readonly guess: typeof firstWidths;
  private readonly widths = new Map<number, Widths>();
  private germs?: { intensity: number; tables: CountTable[] };

  /** The answers do not depend on `guess`; only the work does. */
  constructor(model: Model, request: Request, observer: Observer, guess = firstWidths) {
    this.guess = guess;
    this.model = model;
    this.request = request;
    this.observer = observer;
  }

  /** Visits each site once: in order, but for those that had to be repeated. */
  async observe<S extends Site>(sites: S[], visit: (site: S, answers: Answer[]) => void): Promise<void> {
    const frames = new Map<Tile, Frame>();
    let pending = sites.map((site) => ({ site, pass: this.firstPass(site, frames) }));
    while (pending.length > 0) {
      const round = pending;
      const unsettled: [index: number, reason: Unsettled][] = [];
      await this.observer.observe(
        round.map(({ pass }) => pass),
        (index, outcome) => {
          if (typeof outcome === "string") unsettled.push([index, outcome]);
          else visit(round[index].site, outcome);
        },
      );
      pending = unsettled.map(([index, reason]) => ({ ...round[index], pass: this.widen(round[index].pass, reason) }));
    }
  }

  dispose(): void {
    this.observer.dispose();
  }

  private firstPass({ replicate, tile }: Site, frames: Map<Tile, Frame>): Pass {
    let frame = frames.get(tile);
    if (!frame) {
      frame = frameOf(this.request, tile, this.widthsFor(volumeOf(tile.box)));
      frames.set(tile, frame);
    }
    const intensity = germIntensity(this.model, this.request.blueprint, replicate);
    // The tiles were sized for the mean intensity.
    if (intensity > this.request.blueprint.intensity && this.pointsIn(frame, intensity) > MOST_POINTS_IN_REACH) {
      throw new InputError(
        `model.intensity is ${intensity.toPrecision(3)} in replicate ${replicate + 1}, so far above its mean that one ` +
          `tile would hold over ${MOST_POINTS_IN_REACH} points. Take a smaller window, or a law with a lighter tail.`,
      );
    }
    return { replicate, frame, germs: this.germTables(intensity) };
  }

  /** The mean number of points that a pass holds. */
  private pointsIn({ layers }: Frame, intensity: number): number {
    const { blueprint } = this.request;
    const volume = layers.reduce((sum, { points: { min, max }, quantum }, index) => {
      const steps = product(max.map((upper, axis) => upper - min[axis]));
      return sum + blueprint.layers[index].share * steps * quantum ** blueprint.dim;
    }, 0);
    return intensity * meanDaughters(this.model.cluster) * volume;
  }

  /** Tiles of about one size share their widths, which must not depend on the order in which tiles come. */
  private widthsFor(volume: number): Widths {
    const size = 2 ** Math.round(Math.log2(volume));
    return remember(this.widths, size, () => this.guess(this.model, this.request, size));
  }

  private widen(pass: Pass, reason: Unsettled): Pass {
    const { blueprint, grid, queries } = this.request;
    const { tile, margin, allowance } = pass.frame;
    const farthest = Math.max(...queries.map((query) => reachOf(query, grid.spacing)));
    const widths =
      reason === "margin"
        ? { margin: Math.min(2 * margin, farthest), allowance }
        : { margin, allowance: 2 * allowance };
    const intensity = germIntensity(this.model, blueprint, pass.replicate);
    const frame = this.fittingFrame(tile, widths, intensity);
    if (frame) return { ...pass, frame };
    const drawn =
      typeof this.model.intensity === "number" ? "" : `, whose intensity was drawn as ${intensity.toPrecision(3)},`;
    const trouble =
      reason === "margin"
        ? `has no point within ${margin.toPrecision(3)} of some place, and a wider search does not fit. ${TOO_FAR_REMEDY}`
        : `has a grain of radius over ${allowance.toPrecision(3)}, whose rivals do not fit. Take a law with a lighter tail.`;
    throw new InputError(`Replicate ${pass.replicate + 1}${drawn} ${trouble}`);
  }

  /** Undefined if it is beyond the memory, or the range of the coordinates. */
  private fittingFrame(tile: Tile, widths: Widths, intensity: number): Frame | undefined {
    try {
      const frame = frameOf(this.request, tile, widths);
      const fits =
        this.pointsIn(frame, intensity) <= MOST_POINTS_IN_REACH &&
        product(frame.layers[0].cells) <= MOST_CELLS_IN_REACH;
      return fits ? frame : undefined;
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  private germTables(intensity: number): CountTable[] {
    const { blueprint } = this.request;
    if (this.germs?.intensity !== intensity) {
      const tables = blueprint.layers.map(({ cell, share }) =>
        poissonCounts(intensity * share * cell ** blueprint.dim),
      );
      this.germs = { intensity, tables };
    }
    return this.germs.tables;
  }
}
