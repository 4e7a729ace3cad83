/** What a back end has to do: make the realisation about a tile, and answer queries on it. */

import type { Grid } from "../estimators/grid.ts";
import type { Answer, Query } from "../estimators/queries.ts";
import type { Blueprint } from "./blueprint.ts";
import type { Frame } from "./frame.ts";
import type { CountTable } from "./tables.ts";

/** What stays the same for all tiles and replicates of a study. */
export interface Request {
  blueprint: Blueprint;
  grid: Grid;
  queries: Query[];
}

/** One tile of one replicate. Passes share `frame` and `germs` objects wherever they are equal. */
export interface Pass {
  /** From 0. */
  replicate: number;
  frame: Frame;
  /** For each layer, the law of the number of germs in a cell. */
  germs: CountTable[];
}

/**
 * Why a pass has to be repeated with a wider frame.
 * - `margin`: a search that `mustFind` found nothing (see `searchOf`).
 * - `allowance`: a grain that meets the target survived thinning, and its circumradius is above the frame's allowance.
 */
export type Unsettled = "margin" | "allowance";

/** The answers stand in the order of the queries. Their arrays may be reused once the visit returns. */
export type Visit = (pass: number, outcome: Answer[] | Unsettled) => void;

export interface Observer {
  /** Visits each pass once, in order. Several calls may be under way at once, and a GPU may batch them. */
  observe(passes: Pass[], visit: Visit): Promise<void>;
  dispose(): void;
}

/** One thread of the CPU, or one GPU. */
export interface Device {
  prepare(request: Request): Promise<Observer>;
}

/** Why a back end cannot run. The problem and its remedy are phrases in lower case, without a full stop. */
export interface Lack {
  problem: string;
  remedy: string;
}
