/** The cells of a published table: as printed, exact, and simulated. */

import { RunError } from "../../model/errors.ts";
import { parseTheoryStudy } from "../../model/parse.ts";
import { type Verdict, valueAtR } from "../../model/result.ts";
import { FORMULAS, PROPERTIES } from "./formulas.ts";
import {
  expand,
  modelOf,
  type Printed,
  type Quantity,
  type RecipeStudy,
  type TableRecipe,
  type Variables,
} from "./recipe.ts";
import type { Studies } from "./studies.ts";

/** How far off a closed form may be, for the error of our own quadrature. */
const CLOSED_FORM = 1e-7;

export interface Cell {
  /** The row and the column. */
  at: Record<string, unknown>;
  /** As printed in our copy; null where the paper gives no value. */
  printed: string | null;
  /** Whether the print is within one unit of its last digit. Null where there is no number to compare. */
  printAgrees: boolean | null;
  exact: number;
  mean: number | null;
  se: number | null;
  /** The degrees of freedom of `se`. */
  freedom: number | null;
  /** Of the simulation against the exact value. */
  verdict: Verdict;
}

export interface Table {
  title: string;
  cells: Cell[];
}

function printAgrees(printed: Printed | null, exact: number): boolean | null {
  if (printed === null) return null;
  if (typeof printed === "object") return Math.abs(printed.value - exact) <= (printed.within ?? CLOSED_FORM);
  if (Number.isNaN(Number(printed))) return null;
  return Math.abs(Number(printed) - exact) < 10 ** -(printed.split(".")[1]?.length ?? 0);
}

function exactValue(study: RecipeStudy, studies: Studies): number {
  const [{ stat, theory }] = studies.theory(study).results;
  const value = valueAtR(theory, 0);
  if (value === null) throw new RunError(`there is no exact ${stat} for ${JSON.stringify(study.model)}`);
  return value;
}

type Outcome = Pick<Cell, "exact" | "mean" | "se" | "freedom">;

const UNSIMULATED = { mean: null, se: null, freedom: null };

/** The studies are independent, so by the delta method their shares of the variance add. */
async function outcomeOf(quantity: Quantity, studies: Studies): Promise<Outcome> {
  if ("property" in quantity) return { exact: PROPERTIES[quantity.property](modelOf(quantity.model)), ...UNSIMULATED };
  const parsed = quantity.of.map((study) => parseTheoryStudy(study).variants[0].study);
  const formula = (values: number[]): number =>
    quantity.formula ? FORMULAS[quantity.formula](values, parsed) : values[0];
  const values = quantity.of.map((study) => exactValue(study, studies));
  const exact = quantity.limit ? exactValue(quantity.limit, studies) : formula(values);
  const errors = values.map(() => 0);
  let freedom = Infinity;
  for (const [i, study] of quantity.of.entries()) {
    const result = await studies.simulate(study, true);
    if (!result) continue;
    [values[i], errors[i]] = [result.results[0].mean, result.results[0].se].map(
      (value) => valueAtR(value, 0) ?? Number.NaN,
    );
    freedom = Math.min(freedom, Number(result.study.replicates) - 1);
  }
  if (freedom === Infinity) return { exact, ...UNSIMULATED };
  const shares = errors.map(
    (se, i) => (formula(values.with(i, values[i] + se)) - formula(values.with(i, values[i] - se))) / 2,
  );
  return { exact, mean: formula(values), se: Math.hypot(...shares), freedom };
}

export function cellCount({ rows }: TableRecipe): number {
  return rows.reduce((count, { printed }) => count + Object.keys(printed).length, 0);
}

/** A row's variables go before its column's. The verdicts are left to whoever knows the whole family of tests. */
export async function tableOf(
  recipe: TableRecipe,
  variables: Variables,
  studies: Studies,
  onCell: () => void,
): Promise<Table> {
  const cells: Cell[] = [];
  for (const { printed: prints, ...row } of recipe.rows) {
    for (const [column, printed] of Object.entries(prints)) {
      const quantity = expand("$quantity", {
        ...variables,
        ...recipe.let,
        ...recipe.columns[column],
        ...row,
      }) as Quantity;
      const outcome = await outcomeOf(quantity, studies);
      cells.push({
        at: { ...Object.fromEntries(recipe.by.map((name) => [name, row[name] ?? null])), [recipe.across]: column },
        printed: typeof printed === "object" ? (printed?.text ?? null) : printed,
        printAgrees: printAgrees(printed, outcome.exact),
        ...outcome,
        verdict: "not tested",
      });
      onCell();
    }
  }
  return { title: recipe.title, cells };
}
