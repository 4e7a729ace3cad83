/** From what the user wrote to a checked study with every default filled in. */

import { tiedDistance } from "./bands.ts";
import { sidesOf } from "./box.ts";
import { complaint, isMapping, StudyError, valueAt } from "./complaints.ts";
import { checkAxes, checkModel } from "./consistency.ts";
import { DEFAULT_REPLICATES, DEFAULT_SEED, defaultProbeSpacing, defaultStatistics } from "./defaults.ts";
import { checkNeeds, fillMeasure } from "./measure.ts";
import { measureSchema, studySchema, type WrittenStudy } from "./schema.ts";
import { STATISTICS } from "./statistics.ts";
import { studyOf } from "./stored.ts";
import { designOf } from "./sweep.ts";
import type { Box, Design, Measure, Model, Study, TheoryStudy } from "./types.ts";
import { validate } from "./validate.ts";

export type { StudyInput } from "./schema.ts";

/** Values that take the place of the study's own. */
export interface Overrides {
  seed?: number | string;
  replicates?: number;
}

function fillTheory(written: WrittenStudy): TheoryStudy {
  const { dim = written.window?.length ?? 2, ...stages } = written.model;
  const model = { dim, ...stages };
  if (written.window) checkAxes(written.window, dim, ["window"]);
  checkModel(model);
  const measure = (written.measure ?? defaultStatistics(model)).map((entry, i) => {
    const filled = fillMeasure(entry, model, ["measure", i]);
    checkNeeds(filled, model, ["measure", i]);
    return filled;
  });
  return { model, measure };
}

function fillWindow({ window, model }: WrittenStudy): Box {
  if (!window) throw complaint(["window"], undefined, "a simulation needs one, such as window: [10, 10]");
  if (model.dim !== undefined && model.dim > 3) {
    throw complaint(["model", "dim"], model.dim, "a simulation needs 1, 2 or 3. Only the formulas go higher");
  }
  if (window.length > 3)
    throw complaint(["window"], window, "it must have 1, 2 or 3 sides. Write bounds as [[x0, x1], [y0, y1]]");
  return window.map((side, axis) => {
    if (typeof side === "number") return [0, side];
    if (side[1] <= side[0]) throw complaint(["window", axis], side, "its second bound must be above its first");
    return side;
  });
}

function checkNoTie(model: Model): void {
  const tie = tiedDistance(model);
  if (tie === undefined) return;
  throw new StudyError(
    ["model", "cluster"],
    `model.cluster has daughters ${Number(tie.toPrecision(6))} apart, just where the hard core or the thinning begins ` +
      "to remove them, so rounding would decide. Make the hard-core distance or the grains' radius 0.1% larger to " +
      "remove them, or 0.1% smaller to keep them",
  );
}

function fillStudy(written: WrittenStudy): Study {
  const window = fillWindow(written);
  const { model, measure } = fillTheory(written);
  checkNoTie(model);
  const formula = measure.findIndex(({ stat }) => STATISTICS[stat].estimators.length === 0);
  if (formula >= 0)
    throw complaint(["measure", formula], measure[formula].stat, "it cannot be simulated. Use theory for it");
  const { replicates = DEFAULT_REPLICATES, precision, seed = DEFAULT_SEED } = written;
  const probeSpacing = written.probeSpacing ?? defaultProbeSpacing(model, window, measure);
  const shortest = Math.min(...sidesOf(window));
  if (probeSpacing >= 2 * shortest) {
    const requirement = `it must be below ${2 * shortest}, twice the window's shortest side, or no probe lies inside`;
    throw complaint(["probeSpacing"], probeSpacing, requirement);
  }
  return { model, window, probeSpacing, replicates, ...(precision ? { precision } : {}), seed, measure };
}

function overridden(input: unknown, overrides: Overrides): unknown {
  if (!isMapping(input)) return input;
  const study = { ...input };
  for (const key of ["seed", "replicates"] as const) {
    if (overrides[key] === undefined) continue;
    if (valueAt(input, ["sweep", key]))
      throw new StudyError(["sweep", key], `${key} is swept, so it cannot be set from outside the study too`);
    study[key] = overrides[key];
  }
  return study;
}

/** A study to simulate. Throws an `InputError` at the first thing that is wrong with it. */
export function parseStudy(input: unknown, overrides: Overrides = {}): Design {
  return designOf(overridden(studyOf(input), overrides), (one) => fillStudy(validate(studySchema, one)));
}

/** A study for the formulas alone: it needs no window, and may have any dimension. */
export function parseTheoryStudy(input: unknown): Design<TheoryStudy> {
  return designOf(studyOf(input), (one) => fillTheory(validate(studySchema, one)));
}

/**
 * A measure on its own, as for users' data. The model gives only the dimension and the scale of the defaults, so
 * `{ dim, intensity }` will do. Whether the data have what the statistic `needs` is for the caller to check.
 */
export function parseMeasure(input: unknown, model: Model): Measure {
  return fillMeasure(validate(measureSchema, input, ["measure"]), model, ["measure"]);
}
