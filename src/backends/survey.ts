/** Puts a request's queries to an observer tile by tile, and widens the halo of each tile until all are settled. */

import { type Tile, volumeOf } from "../estimators/grid.ts";
import { type Answer, reachOf } from "../estimators/queries.ts";
import { distributionOf } from "../model/laws.ts";
import { contactDistance, grainRadius, survivorIntensity } from "../model/scales.ts";
import type { Model } from "../model/types.ts";
import { threefry } from "../numerics/threefry.ts";
import { type Blueprint, STREAM } from "./blueprint.ts";
import type { Observer, Pass, Request, Unsettled } from "./contract.ts";
import { type Frame, frameOf, type Widths } from "./frame.ts";
import { type CountTable, poissonCounts } from "./tables.ts";

export interface Site {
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
  private readonly frames = new WeakMap<Tile, Frame>();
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
    let pending = sites.map((site) => ({ site, pass: this.firstPass(site) }));
    while (pending.length > 0) {
      const round = pending;
      const again: typeof pending = [];
      await this.observer.observe(
        round.map(({ pass }) => pass),
        (index, outcome) => {
          const { site, pass } = round[index];
          if (typeof outcome === "string") again.push({ site, pass: this.widen(pass, outcome) });
          else visit(site, outcome);
        },
      );
      pending = again;
    }
  }

  dispose(): void {
    this.observer.dispose();
  }

  private firstPass({ replicate, tile }: Site): Pass {
    let frame = this.frames.get(tile);
    if (!frame) {
      frame = frameOf(this.request, tile, this.widthsFor(volumeOf(tile.box)));
      this.frames.set(tile, frame);
    }
    return { replicate, frame, germs: this.germTables(replicate) };
  }

  /** Tiles of about one size share their widths, which must not depend on the order in which tiles come. */
  private widthsFor(volume: number): Widths {
    const size = 2 ** Math.round(Math.log2(volume));
    const widths = this.widths.get(size) ?? this.guess(this.model, this.request, size);
    this.widths.set(size, widths);
    return widths;
  }

  private widen(pass: Pass, reason: Unsettled): Pass {
    const { grid, queries } = this.request;
    const { tile, margin, allowance } = pass.frame;
    const farthest = Math.max(...queries.map((query) => reachOf(query, grid.spacing)));
    const widths =
      reason === "margin"
        ? { margin: Math.min(2 * margin, farthest), allowance }
        : { margin, allowance: 2 * allowance };
    return { ...pass, frame: frameOf(this.request, tile, widths) };
  }

  private germTables(replicate: number): CountTable[] {
    const { blueprint } = this.request;
    const intensity = germIntensity(this.model, blueprint, replicate);
    if (this.germs?.intensity !== intensity) {
      const tables = blueprint.layers.map(({ cell, share }) =>
        poissonCounts(intensity * share * cell ** blueprint.dim),
      );
      this.germs = { intensity, tables };
    }
    return this.germs.tables;
  }
}
