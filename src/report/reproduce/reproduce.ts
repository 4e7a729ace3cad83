/** Follows a recipe, and tests all that it simulated against the exact values. */

import { FALSE_ALARM_RATE, judge } from "../../engine/check.ts";
import { DEFAULT_SEED } from "../../model/defaults.ts";
import { type BackendInfo, type Check, type Stamp, stampOf } from "../../model/result.ts";
import type { Chart, Figure } from "../plots/figure.ts";
import { figuresOf } from "./figures.ts";
import { expand, type FigureRecipe, type Recipe } from "./recipe.ts";
import { Studies, type Tools } from "./studies.ts";
import { type Cell, cellCount, type Table, tableOf } from "./tables.ts";

/** Like a study's check; a disagreement is named by its cell, or by a figure's statistic. */
type Checks = Omit<Check, "disagreements"> & { disagreements: string[] };

export interface Reproduction extends Stamp {
  title: string;
  seed: number | string;
  /** Absent if nothing was simulated. */
  backend?: BackendInfo;
  tables: Table[];
  /** The numbers behind each figure. */
  figures: { name: string; title: string; charts: Chart[] }[];
  check: Checks;
  notes: string[];
}

interface ReproduceOptions {
  seed?: number | string;
  onProgress?(progress: { done: number; secondsLeft: null }): void;
}

/** Gives each simulated cell its verdict, with all of them as one family. */
function checkCells(cells: Cell[]): Checks[] {
  const simulated = cells.filter(({ mean }) => mean !== null);
  const share = judge(simulated.length);
  for (const cell of simulated) {
    const comparison = {
      estimate: Number(cell.mean),
      target: cell.exact,
      se: Number(cell.se),
      freedom: Number(cell.freedom),
      granule: 0,
    };
    cell.verdict = share(comparison) <= 1 ? "agrees" : "disagrees";
  }
  const disagreements = simulated.filter(({ verdict }) => verdict === "disagrees").map(({ at }) => JSON.stringify(at));
  return simulated.length > 0 ? [{ falseAlarmRate: FALSE_ALARM_RATE, tests: simulated.length, disagreements }] : [];
}

/** By Bonferroni's inequality the false-alarm rates add. */
function joined(checks: Checks[]): Checks {
  return {
    falseAlarmRate: checks.reduce((sum, { falseAlarmRate }) => sum + falseAlarmRate, 0),
    tests: checks.reduce((sum, { tests }) => sum + tests, 0),
    disagreements: checks.flatMap(({ disagreements }) => disagreements),
  };
}

export async function reproduce(
  recipe: Recipe,
  tools: Tools,
  { seed = DEFAULT_SEED, onProgress }: ReproduceOptions = {},
): Promise<{ result: Reproduction; figures: Figure[] }> {
  const variables = recipe.let ?? {};
  const studies = new Studies(tools, seed);
  const figureRecipes = expand(recipe.figures ?? [], variables) as FigureRecipe[];
  const steps = [...(recipe.tables ?? []).map(cellCount), ...figureRecipes.map(({ panels }) => panels.length)].reduce(
    (a, b) => a + b,
    0,
  );
  let step = 0;
  const advance = (): void => onProgress?.({ done: ++step / steps, secondsLeft: null });

  const tables: Table[] = [];
  for (const table of recipe.tables ?? []) tables.push(await tableOf(table, variables, studies, advance));
  const { figures, checks } = await figuresOf(figureRecipes, studies, advance);
  const result = {
    ...stampOf("reproduce"),
    title: recipe.title,
    seed,
    backend: studies.results.find((one) => "backend" in one)?.backend,
    tables,
    figures: figures.map(({ name, title, panels }) => ({
      name,
      title,
      charts: panels.filter((panel) => "series" in panel),
    })),
    check: joined([...checkCells(tables.flatMap(({ cells }) => cells)), ...checks]),
    notes: [
      ...new Set([
        ...(expand(recipe.notes ?? [], variables) as string[]),
        ...studies.results.flatMap(({ notes }) => notes),
      ]),
    ],
  };
  return { result, figures };
}
