import { evaluate } from "../engine/theory.ts";
import { formatEntries } from "../report/table.ts";
import type { OutputFlags } from "./flags.ts";
import { deliver, plotsOf, prepareOutput } from "./output.ts";
import { withStudy } from "./study.ts";
import { note } from "./terminal.ts";

export async function theoryCommand(file: string, flags: OutputFlags): Promise<void> {
  const result = await withStudy(file, evaluate);
  await prepareOutput(flags, "theory");
  const unknown = new Set(result.results.filter(({ theory }) => theory === null).map(({ stat }) => stat));
  if (unknown.size > 0)
    note(`No exact value of ${[...unknown].join(", ")} is known for this model. \`germgrain run\` can estimate it.`);
  await deliver(result, formatEntries(result.results), flags, plotsOf(result));
}
