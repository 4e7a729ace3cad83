/** A recipe is a file in reproductions/: the studies behind a paper's tables and figures, and what it prints. */

import { invert } from "../../inference/invert.ts";
import { isMapping } from "../../model/complaints.ts";
import { parseTheoryStudy } from "../../model/parse.ts";
import type { EstimatorName, StatisticName } from "../../model/statistics.ts";
import type { Model } from "../../model/types.ts";
import { remember } from "../../numerics/remembered.ts";
import type { Axis, Style } from "../plots/figure.ts";
import type { CURVES, FORMULAS, PROPERTIES } from "./formulas.ts";

export type Variables = Record<string, unknown>;

/** As in a study file. One without a window is not simulated. */
export type RecipeStudy = Record<string, unknown>;

/**
 * A number, good to its last digit; a closed form, with its value and how far off that may be; or words,
 * which are shown and not compared.
 */
export type Printed = string | { text: string; value: number; within?: number };

/** One number: a formula of the single values that some studies measure, or a property of a model. */
export type Quantity =
  | {
      of: RecipeStudy[];
      /** By default, the value of the one study. */
      formula?: keyof typeof FORMULAS;
      /** Gives the exact value, where a simulation can only come close to it. */
      limit?: RecipeStudy;
    }
  | { property: keyof typeof PROPERTIES; model: unknown };

export interface TableRecipe {
  title: string;
  let?: Variables;
  /** The variables that name a row. */
  by: string[];
  /** What the columns are, and each one's variables. A cell's quantity is the variable `quantity`. */
  across: string;
  columns: Record<string, Variables>;
  /** A row has a cell for each column under `printed`, null where the paper gives no value. */
  rows: (Variables & { printed: Record<string, Printed | null> })[];
}

/** One of a study's results. */
export interface EntryRecipe {
  study: RecipeStudy;
  stat: StatisticName;
  estimator?: EstimatorName;
  /** The position in the sweep. */
  variant?: number;
  /** Instead of a curve over r: the first value at each point of the sweep, against this key of the study. */
  against?: string;
  /** A constant factor. */
  times?: number;
}

export type SeriesRecipe = Omit<Style, "colour"> & {
  /** A position among the colours; by default, grey. */
  colour?: number;
} & (EntryRecipe | { curve: keyof typeof CURVES; model: unknown; x: { from: number; to: number; count: number } });

export type PanelRecipe = { title?: string } & (
  | { x: Axis; y: Axis; series: SeriesRecipe[] }
  | {
      /** The study whose first realisation is drawn. */
      picture: RecipeStudy;
      /** Shades each place by the least of these radii at which the closing covers it. */
      closings?: number[];
    }
);

export interface FigureRecipe {
  name: string;
  title: string;
  caption?: string;
  columns?: number;
  panels: PanelRecipe[];
}

export interface Recipe {
  title: string;
  notes?: string[];
  let?: Variables;
  tables?: TableRecipe[];
  figures?: FigureRecipe[];
}

export function modelOf(written: unknown): Model {
  return parseTheoryStudy({ model: written, measure: ["intensity"] }).variants[0].study.model;
}

const proposals = new Map<string, Model>();

function proposalFor(wanted: unknown): Model {
  const key = JSON.stringify(wanted);
  return remember(proposals, key, () => invert({ model: modelOf(wanted), measure: [] }).model);
}

/**
 * Fills in a template. `$name` stands for a variable, whose own variables are looked up where it is used. Within a
 * mapping, `let` sets variables; and `{ proposalFor: model }` stands for the inverse of a thinning.
 */
export function expand(template: unknown, variables: Variables): unknown {
  if (typeof template === "string" && template.startsWith("$")) {
    if (!(template.slice(1) in variables)) throw new Error(`a recipe uses ${template}, which it does not define`);
    return expand(variables[template.slice(1)], variables);
  }
  if (Array.isArray(template)) return template.map((item) => expand(item, variables));
  if (!isMapping(template)) return template;
  const { let: own, ...rest } = template;
  const inner = { ...variables, ...(own as Variables) };
  const filled = Object.fromEntries(Object.entries(rest).map(([key, value]) => [key, expand(value, inner)]));
  return "proposalFor" in filled ? proposalFor(filled.proposalFor) : filled;
}
