/** The controls of what is measured, and in how large a simulation. */

import { isMapping, valueAt } from "../../model/complaints.ts";
import { DEFAULT_REPLICATES, DEFAULT_SEED, defaultStatistics } from "../../model/defaults.ts";
import { STATISTICS, type Statistic } from "../../model/statistics.ts";
import { type Draft, LIST, mappingAt, NUMBER, RANGE } from "./draft.ts";
import { type Field, type Group, textField } from "./fields.ts";

const CATALOGUE = new Map<unknown, Statistic>(Object.entries(STATISTICS));

const statOf = (entry: unknown): unknown => (isMapping(entry) ? entry.stat : entry);

function measuresOf(study: Draft): unknown[] {
  return Array.isArray(study.measure) ? study.measure : defaultStatistics(mappingAt(study, ["model"]) as never);
}

function hasMeaning(stat: unknown, study: Draft): boolean {
  const needs = CATALOGUE.get(stat)?.needs;
  return !needs || valueAt(study, ["model", needs]) !== undefined;
}

/** When a stage goes, so do the statistics that need it. If none is left, the model's defaults take over. */
export function dropUnmeasurable(study: Draft): void {
  if (!Array.isArray(study.measure)) return;
  const left = study.measure.filter((entry) => hasMeaning(statOf(entry), study));
  if (left.length > 0) study.measure = left;
  else delete study.measure;
}

function statisticFields(study: Draft): Field[] {
  const chosen = new Set(measuresOf(study).map(statOf));
  return Object.entries(STATISTICS)
    .filter(([stat, { estimators }]) => chosen.has(stat) || (estimators.length > 0 && hasMeaning(stat, study)))
    .map(([stat, { label }]) => ({
      kind: "tick",
      id: `stat-${stat}`,
      label,
      path: ["measure"],
      value: chosen.has(stat),
      set(ticked) {
        const others = measuresOf(study).filter((entry) => statOf(entry) !== stat);
        study.measure = ticked ? [...others, stat] : others;
      },
    }));
}

function optionFields(study: Draft): Field[] {
  return measuresOf(study).flatMap((entry, index) => {
    const stat = statOf(entry);
    const fields = [textField(study, ["measure", index, "estimators"], `${stat}: estimators`, LIST, "exact")];
    if (CATALOGUE.get(stat)?.options.includes("r")) {
      fields.push(textField(study, ["measure", index, "r"], `${stat}: r (from:to:count)`, RANGE, "automatic"));
    }
    return fields.map((field) => ({
      ...field,
      set(text: string) {
        // A bare name has to become a mapping before it can take an option.
        study.measure = measuresOf(study).map((one, at) => (at === index && !isMapping(one) ? { stat } : one));
        field.set(text);
      },
    }));
  });
}

export function measureGroups(study: Draft): Group[] {
  const swept = Object.keys(mappingAt(study, ["sweep"])).join(", ");
  return [
    {
      title: "Simulation",
      note: swept && `The study file sweeps ${swept}. Its values there replace those set here.`,
      fields: [
        textField(study, ["window"], "Window sides", LIST),
        textField(study, ["replicates"], "Replicates", NUMBER, String(DEFAULT_REPLICATES)),
        textField(study, ["seed"], "Seed", NUMBER, String(DEFAULT_SEED)),
        textField(study, ["probeSpacing"], "Probe spacing", NUMBER, "automatic"),
      ],
    },
    { title: "Statistics", folded: true, fields: statisticFields(study) },
    { title: "Estimators and ranges", folded: true, fields: optionFields(study) },
  ];
}
