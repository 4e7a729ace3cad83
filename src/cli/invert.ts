import { invert } from "../inference/invert.ts";
import { encodeStudy } from "../io/study-file.ts";
import { StudyError } from "../model/complaints.ts";
import { distributionOf } from "../model/laws.ts";
import { parseTheoryStudy } from "../model/parse.ts";
import { stampOf } from "../model/result.ts";
import type { Model } from "../model/types.ts";
import { formatColumns, formatNumber } from "../report/table.ts";
import type { OutputFlags } from "./flags.ts";
import { deliver, prepareOutput } from "./output.ts";
import { withStudy } from "./study.ts";

function summaryOf({ intensity, grains }: Model): string[] {
  return [intensity, grains?.radius ?? 0].map((law) => formatNumber(distributionOf(law).moment(1)));
}

export function invertCommand(file: string, flags: OutputFlags): Promise<void> {
  return withStudy(file, async (input) => {
    const { record, variants } = parseTheoryStudy(input);
    if (variants[0].at) throw new StudyError(["sweep"], "invert takes one target. Leave the sweep out");
    const target = variants[0].study;
    const result = { ...stampOf("invert"), study: record, ...invert(target) };
    await prepareOutput(flags, "invert");
    const text = [
      formatColumns([
        ["", "intensity", "mean radius"],
        ["wanted", ...summaryOf(target.model)],
        ["proposal", ...summaryOf(result.model)],
      ]),
      `\nThinning keeps ${formatNumber(100 * result.retained, 4)}% of the proposal's grains.`,
      ...(flags.out ? [] : ["--out writes the proposal as a study to run, and --json prints its model."]),
    ];
    await deliver(result, text.join("\n"), flags, async () => ({
      "proposal.yaml": encodeStudy({ ...(input as object), model: result.model }),
    }));
  });
}
