/** The figures of a result of `run`, `theory` or `estimate`. */

import { parseTheoryStudy } from "../../model/parse.ts";
import type { Model } from "../../model/types.ts";
import type { AnyEntry } from "../csv.ts";
import type { Figure } from "../plots/figure.ts";
import { biasFigures, biasSentences } from "./bias.ts";
import { curveFigure, type PoissonOf } from "./curves.ts";
import { groupsOf, isDefined } from "./groups.ts";
import { numberFigure } from "./numbers.ts";
import { poissonCurve, poissonTwin } from "./poisson.ts";

/** What the figures need of a result. */
interface Plottable {
  study?: Record<string, unknown>;
  results: AnyEntry[];
}

/** Compares each point of the sweep with Poisson germs of its own intensity. */
function poissonOfStudy({ study, results }: Plottable): PoissonOf {
  if (!study?.model) return () => undefined;
  const keyOf = ({ at }: Pick<AnyEntry, "at">): string => JSON.stringify(at ?? {});
  const models = new Map(parseTheoryStudy(study).variants.map((variant) => [keyOf(variant), variant.study.model]));
  const measured = new Map(
    results.filter(({ stat }) => stat === "intensity").map((entry) => [keyOf(entry), Number(entry.mean)]),
  );
  const twins = new Map<string, Model | undefined>();
  return (entry) => {
    const key = keyOf(entry);
    const model = models.get(key);
    if (model && !twins.has(key)) twins.set(key, poissonTwin(model, measured.get(key)));
    const twin = twins.get(key);
    return twin && poissonCurve(twin, entry);
  };
}

/**
 * One figure for each statistic that has any value, and after it those of its bias. For data, `poisson` is the
 * model to compare with, such as `{ dim, intensity }`.
 */
export function resultFigures(result: Plottable, poisson?: Model): Figure[] {
  const poissonOf: PoissonOf = poisson ? (entry) => poissonCurve(poisson, entry) : poissonOfStudy(result);
  return groupsOf(result.results)
    .filter(({ entries }) => entries.some(({ mean, theory }) => isDefined(mean) || isDefined(theory)))
    .flatMap((group) => [(group.entries[0].r ? curveFigure : numberFigure)(group, poissonOf), ...biasFigures(group)]);
}

/** Which estimator did best and which biases are significant: a sentence for each statistic and point of the sweep. */
export function biasSummary({ results }: Plottable): string[] {
  return groupsOf(results).flatMap(biasSentences);
}
