/** Evaluates and simulates a recipe's studies, each once however often the recipe names it. */

import { evaluate } from "../../engine/theory.ts";
import type { Result, TheoryResult } from "../../model/result.ts";
import { remember } from "../../numerics/remembered.ts";
import type { Sampler } from "../figures/realisation.ts";
import type { RecipeStudy } from "./recipe.ts";

export interface Tools {
  /** Without it, only the formulas are evaluated. */
  run?(study: unknown): Promise<Result>;
  sample: Sampler;
}

export class Studies {
  readonly #formulas = new Map<string, TheoryResult>();
  readonly #runs = new Map<string, Result>();
  readonly tools: Tools;
  readonly seed: number | string;

  constructor(tools: Tools, seed: number | string) {
    this.tools = tools;
    this.seed = seed;
  }

  get results(): (Result | TheoryResult)[] {
    return [...this.#formulas.values(), ...this.#runs.values()];
  }

  theory(study: RecipeStudy): TheoryResult {
    const key = JSON.stringify(study);
    return remember(this.#formulas, key, () => evaluate(study));
  }

  /** An `independent` study has a seed of its own. The others share one, and so show the same realisations. */
  async simulate(study: RecipeStudy, independent: boolean): Promise<Result | undefined> {
    if (!study.window || !this.tools.run) return undefined;
    const key = JSON.stringify([study, independent]);
    const seed = independent ? `${this.seed}/${this.#runs.size}` : this.seed;
    const result = this.#runs.get(key) ?? (await this.tools.run({ ...study, seed }));
    this.#runs.set(key, result);
    return result;
  }
}
