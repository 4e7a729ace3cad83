/** What `run` and `merge` do with a simulation's result. */

import type { Result } from "../model/result.ts";
import { biasSummary } from "../report/figures/results.ts";
import { formatRun } from "../report/table.ts";
import { requireAgreement } from "./check.ts";
import type { OutputFlags } from "./flags.ts";
import { deliver, plotsOf } from "./output.ts";

export interface ResultFlags extends OutputFlags {
  check?: boolean;
}

/** An incomplete result is shown but not written, so that nobody takes it for the study's. */
export async function deliverRun(result: Result, { out, json, check }: ResultFlags): Promise<void> {
  if (result.incomplete !== undefined) {
    const percent = Math.floor(100 * result.incomplete) || "under 1";
    const warning = `Incomplete: these values rest on ${percent}% of the study's work.`;
    return deliver(result, `${formatRun(result)}\n${warning}`, { json });
  }
  await deliver(result, [formatRun(result), ...biasSummary(result)].join("\n"), { out, json }, plotsOf(result));
  if (check) requireAgreement(result);
}
