/** The formulas alone, as a result. */

import { parseTheoryStudy } from "../model/parse.ts";
import { stampOf, type TheoryResult, valuesOf } from "../model/result.ts";
import type { TheoryStudy } from "../model/types.ts";
import { exactValues } from "../theory/index.ts";
import { headOf } from "./entries.ts";

/** The exact values of each measure. What has to be said about them is added to `notes`. */
export function formulasOf({ model, measure }: TheoryStudy, notes: Set<string>): ((number | null)[] | null)[] {
  return measure.map((one) => {
    const exact = exactValues(model, one);
    for (const note of exact.notes) notes.add(note);
    return exact.values;
  });
}

export function evaluate(input: unknown): TheoryResult {
  const { record, variants } = parseTheoryStudy(input);
  const notes = new Set<string>();
  const results = variants.flatMap(({ at, study }) =>
    formulasOf(study, notes).map((values, index) => {
      const measure = study.measure[index];
      return { ...headOf(measure, at), theory: values && valuesOf(measure, values) };
    }),
  );
  return { ...stampOf("theory"), study: record, results, notes: [...notes] };
}
