/** `run --check`. A check that tests nothing must not pass, so it is refused: before the run, where that can be known. */

import { experimentOf, taskOf } from "../engine/experiment.ts";
import { FEWEST_BLOCKS } from "../engine/plan.ts";
import { InputError, RunError } from "../model/errors.ts";
import type { Result } from "../model/result.ts";
import { isPooled } from "../model/statistics.ts";
import type { Study, Variant } from "../model/types.ts";
import { exactValues } from "../theory/index.ts";

const NOTHING = "--check has nothing to test";

/** Why none of the study's estimates can be tested, or undefined if one can. */
function obstacleIn(study: Study): string | undefined {
  const { model, measure } = study;
  if (!measure.some(({ estimators }) => estimators.some(isPooled)))
    return "it tests the estimators exact and palm. Add one of them";
  const hasFormula = measure.some(
    // One r is enough to learn whether there is a formula.
    (one) => one.estimators.some(isPooled) && exactValues(model, { ...one, r: one.r?.slice(-1) }).values,
  );
  return hasFormula ? undefined : `this model has no exact formula for ${measure.map(({ stat }) => stat).join(", ")}`;
}

function hasStandardError(study: Study): boolean {
  if (study.replicates > 1 || study.precision) return true;
  return (
    experimentOf(
      taskOf(
        study,
        study.measure.map(() => []),
        false,
      ),
    ).plan.blocked !== undefined
  );
}

export function requireTestable(variants: Variant[]): void {
  if (variants.every(({ study }) => obstacleIn(study)))
    throw new InputError(`${NOTHING}: ${obstacleIn(variants[0].study)}`);
  const bare = variants.find(({ study }) => !hasStandardError(study));
  if (!bare) return;
  const why =
    typeof bare.study.model.intensity === "number"
      ? `holds fewer than ${FEWEST_BLOCKS} independent blocks`
      : "of Cox germs has one intensity";
  throw new InputError(`--check needs a standard error, and this one window ${why}. Run more replicates`);
}

export function requireAgreement({ check, results }: Result): void {
  if (check.disagreements.length > 0)
    throw new RunError(`the simulation disagrees with theory in ${check.disagreements.join(", ")}`);
  if (check.tests > 0) return;
  const remarks = new Set(results.flatMap(({ remark }) => remark ?? []));
  throw new InputError(`${NOTHING}: ${[...remarks].join("; ")}`);
}
