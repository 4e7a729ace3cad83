/** The figures of a recipe: lines from the formulas, dots from simulation. */

import { sampledStudy } from "../../engine/sample.ts";
import { valueAt } from "../../model/complaints.ts";
import { evenlySpaced } from "../../model/defaults.ts";
import { parseTheoryStudy } from "../../model/parse.ts";
import type { Check, Result } from "../../model/result.ts";
import type { AnyEntry } from "../csv.ts";
import { isDefined, listOf } from "../figures/groups.ts";
import { pictureOf } from "../figures/realisation.ts";
import { bandOf, COLOURS, type Figure, GREY, type Numbers, type Panel, type Series } from "../plots/figure.ts";
import { closingRaster } from "./closings.ts";
import { CURVES } from "./formulas.ts";
import {
  type EntryRecipe,
  type FigureRecipe,
  modelOf,
  type PanelRecipe,
  type RecipeStudy,
  type SeriesRecipe,
} from "./recipe.ts";
import type { Studies } from "./studies.ts";

/** The number of r on an exact curve. */
const FINE = 161;

/** The entry at each point of the sweep. */
function entriesOf(results: AnyEntry[], { stat, estimator = "exact" }: EntryRecipe): AnyEntry[] {
  return results.filter((entry) => entry.stat === stat && (entry.estimator ?? estimator) === estimator);
}

function plottedValues(
  results: AnyEntry[],
  recipe: EntryRecipe,
  field: "theory" | "mean" | "se",
): { x: number[]; y: Numbers } {
  const { study, against, variant = 0, times = 1 } = recipe;
  const entries = entriesOf(results, recipe);
  const scaled = (values: Numbers): Numbers => values.map((value) => (value === null ? null : times * value));
  if (!against) return { x: entries[variant].r ?? [], y: scaled(listOf(entries[variant], entries[variant][field])) };
  return {
    x: parseTheoryStudy(study).variants.map((one) => Number(valueAt(one.study, against.split(".")))),
    y: scaled(entries.map((entry) => listOf(entry, entry[field])[0])),
  };
}

/** The study with only the one statistic, at many r over the panel's range. */
function refined({ study, stat }: EntryRecipe, [from, to]: [number, number]): RecipeStudy {
  const measure = (study.measure as { stat: string }[]).find((one) => one.stat === stat);
  return { ...study, measure: [{ ...measure, r: { from, to, count: FINE } }] };
}

async function seriesOf(
  recipe: SeriesRecipe,
  range: [number, number],
  studies: Studies,
  checked: Set<Result>,
): Promise<Series[]> {
  const { label, line, thick, dots } = recipe;
  const style = { label, line, thick, colour: recipe.colour === undefined ? GREY : COLOURS[recipe.colour] };
  if ("curve" in recipe) {
    const x = evenlySpaced(recipe.x.from, recipe.x.to, recipe.x.count);
    return [{ ...style, dots, x, y: CURVES[recipe.curve](modelOf(recipe.model), x) }];
  }
  const exact =
    line &&
    plottedValues(studies.theory(recipe.against ? recipe.study : refined(recipe, range)).results, recipe, "theory");
  const curves: Series[] = exact && isDefined(exact.y) ? [{ ...style, ...exact }] : [];
  const result = dots ? await studies.simulate(recipe.study, false) : undefined;
  if (!result) return curves;
  checked.add(result);
  const [mean, se] = (["mean", "se"] as const).map((field) => plottedValues(result.results, recipe, field));
  // Where no formula gives the line, it joins the estimates.
  return [
    ...curves,
    { ...style, ...mean, line: curves.length > 0 ? undefined : line, dots, band: bandOf(mean.y, se.y) },
  ];
}

async function panelOf(recipe: PanelRecipe, studies: Studies, checked: Set<Result>): Promise<Panel> {
  if ("picture" in recipe) {
    const options = { seed: studies.seed, overhanging: true };
    const sample = await studies.tools.sample(recipe.picture, options);
    const picture = { ...pictureOf(sample, sample.window), title: recipe.title };
    if (!recipe.closings) return picture;
    return {
      ...picture,
      grains: [],
      raster: await closingRaster(sampledStudy(recipe.picture, options), recipe.closings),
    };
  }
  const series: Series[] = [];
  for (const one of recipe.series) series.push(...(await seriesOf(one, recipe.x.range ?? [0, 1], studies, checked)));
  return { ...recipe, series };
}

/** Each simulated study comes with its own check against theory. */
export async function figuresOf(
  recipes: FigureRecipe[],
  studies: Studies,
  onPanel: () => void,
): Promise<{ figures: Figure[]; checks: Check[] }> {
  const checked = new Set<Result>();
  const figures: Figure[] = [];
  for (const recipe of recipes) {
    const panels: Panel[] = [];
    for (const panel of recipe.panels) {
      panels.push(await panelOf(panel, studies, checked));
      onPanel();
    }
    figures.push({ ...recipe, panels });
  }
  return { figures, checks: [...checked].map(({ check }) => check).filter(({ tests }) => tests > 0) };
}
