/** All that the batches of one request have in common. */

import type { Request } from "../contract.ts";
import { KIND } from "./constants.ts";
import type { Variant } from "./kernels.ts";
import { type Field, fieldsOf } from "./sights.ts";
import { type Strategy, strategyOf } from "./strategy.ts";
import type { Fields } from "./structs.ts";
import { addModel, addThresholds, shapeKindOf, Tables } from "./tables.ts";

export interface Setup {
  request: Request;
  strategy: Strategy;
  variant: Variant;
  fields: Field[];
  /** The head of `tables`, and the place in it of each layer's radii. */
  tables: Uint32Array<ArrayBuffer>;
  radii: number[];
  /** For each query: its words among the results of a pass, and a histogram's thresholds in `tables`. */
  tallies: { at: number; words: number; thresholds: Fields }[];
  /** A word of flags, and the tallies. */
  resultsOfPass: number;
}

export function setupOf(request: Request, counting: boolean): Setup {
  const { blueprint, grid, queries } = request;
  const strategy = strategyOf(blueprint, grid.spacing);
  const tables = new Tables(0);
  const radii = addModel(tables, blueprint);
  let resultsOfPass = 1;
  const tallies = queries.map((query) => {
    const histogram = query.kind === "histogram";
    const words = histogram
      ? (query.view === "border" ? 3 : 1) * (query.thresholds.length + 1)
      : Number(query.kind === "count");
    resultsOfPass += words;
    return { at: resultsOfPass - words, words, thresholds: histogram ? addThresholds(tables, query.thresholds) : {} };
  });
  const components = blueprint.cluster?.components ?? [];
  const variant = {
    shape: shapeKindOf(blueprint),
    DIM: blueprint.dim,
    CLUSTER_KIND: KIND[components.length === 1 ? components[0].kind : "mixture"],
    GRAINS: Boolean(blueprint.grains),
    CROWDED: strategy.crowded,
    COUNTING: counting,
  };
  return {
    request,
    strategy,
    variant,
    fields: fieldsOf(queries),
    tables: tables.words(),
    radii,
    tallies,
    resultsOfPass,
  };
}
