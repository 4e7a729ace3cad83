/** One point of a sweep, made ready to run. */

import { type Blueprint, blueprintOf, quantumOf } from "../backends/blueprint.ts";
import type { Request } from "../backends/contract.ts";
import type { Estimator, Setting } from "../estimators/estimator.ts";
import { gridOf } from "../estimators/grid.ts";
import { estimatorOf } from "../estimators/index.ts";
import { TallyLayout } from "../estimators/tally.ts";
import { type EstimatorName, isPooled } from "../model/statistics.ts";
import type { Measure, Study } from "../model/types.ts";
import { checkWindow } from "./feasibility.ts";
import { type Plan, planOf } from "./plan.ts";

/** Plain data, from which a worker or a page builds the same experiment. */
export interface Task {
  study: Study;
  blueprint: Blueprint;
  /** For each measure. */
  theory: ((number | null)[] | null)[];
  /** Whether each replicate's own values are wanted. */
  keepReplicates: boolean;
  /** That of a checkpoint, which holds even if the planner has changed since. */
  plan?: Plan;
}

/** One entry of the result. */
export interface Line {
  measure: Measure;
  name: EstimatorName;
  estimator: Estimator;
  /** The number of r, or 1. */
  length: number;
  theory: (number | null)[] | null;
  /** For an averaged estimator without theory: `exact` on the same realisations, to measure its bias against. */
  reference?: Estimator;
}

export interface Experiment {
  task: Task;
  lines: Line[];
  layout: TallyLayout;
  request: Request;
  plan: Plan;
}

export function taskOf(study: Study, theory: Task["theory"], keepReplicates: boolean): Task {
  const blueprint = blueprintOf(study.model, study.seed);
  checkWindow(study.window, blueprint);
  return { study, blueprint, theory, keepReplicates };
}

export function experimentOf(task: Task): Experiment {
  const { study, blueprint } = task;
  const { model } = study;
  const grid = gridOf(study.window, study.probeSpacing);
  const setting: Setting = { grid, model, solid: model.grains !== undefined, quantum: quantumOf(blueprint) };
  const lines = study.measure.flatMap((measure, index) =>
    measure.estimators.map((name): Line => {
      const theory = task.theory[index];
      const reference = isPooled(name) || theory ? undefined : estimatorOf(measure, "exact", setting);
      const estimator = estimatorOf(measure, name, setting);
      return { measure, name, estimator, length: measure.r?.length ?? 1, theory, reference };
    }),
  );
  const layout = new TallyLayout(lines.flatMap(({ estimator, reference }) => [estimator, reference ?? []].flat()));
  const request = { blueprint, grid, queries: layout.queries };
  const pooled = lines.some(({ name }) => isPooled(name));
  return { task, lines, layout, request, plan: task.plan ?? planOf(model, request, pooled) };
}
