import { run, sample } from "../index.ts";
import { packageFile } from "../io/package.ts";
import { shellWord } from "../io/shell.ts";
import { quote, suggestion } from "../model/complaints.ts";
import { InputError, RunError } from "../model/errors.ts";
import { stampOf } from "../model/result.ts";
import type { Figure } from "../report/plots/figure.ts";
import { formatReproduction, reproductionBlocks, tableFiles } from "../report/reproduce/format.ts";
import { readRecipes } from "../report/reproduce/recipes.ts";
import { type Reproduction, reproduce } from "../report/reproduce/reproduce.ts";
import { formatColumns } from "../report/table.ts";
import type { EngineFlags, OutputFlags } from "./flags.ts";
import { deliver, prepareOutput } from "./output.ts";
import { print, printJson, say, withProgress } from "./terminal.ts";

interface ReproduceFlags extends EngineFlags, OutputFlags {
  check?: boolean;
  exact?: boolean;
}

async function filesOf(name: string, result: Reproduction, figures: Figure[]): Promise<Record<string, string>> {
  const { reportFiles } = await import("../report/report.ts");
  const { title, notes, seed, backend } = result;
  const command = `germgrain reproduce ${name} --seed=${shellWord(String(seed))} ${backend ? `--backend ${backend.name}` : "--exact"}`;
  return {
    ...tableFiles(result),
    ...reportFiles({ title, results: reproductionBlocks(result), figures, notes, command }),
  };
}

export async function reproduceCommand(name: string | undefined, flags: ReproduceFlags): Promise<void> {
  const { out, json, check, exact, seed, ...backend } = flags;
  const recipes = await readRecipes(packageFile("reproductions/"));
  if (name === undefined) {
    if (check || out)
      throw new InputError(`--${check ? "check" : "out"} needs a name. \`germgrain reproduce\` alone lists them`);
    const list = [...recipes].map(([key, { title }]) => ({ name: key, title }));
    if (json) return printJson({ ...stampOf("reproductions"), reproductions: list });
    return print(formatColumns([["name", "what it reproduces"], ...list.map(Object.values)]));
  }
  const recipe = recipes.get(name);
  if (!recipe) {
    const names = [...recipes.keys()];
    throw new InputError(`the name is ${quote(name)}; it must be one of ${names.join(", ")}${suggestion(name, names)}`);
  }
  if (check && exact) throw new InputError("--check tests the simulation, which --exact leaves out. Drop one of them");
  await prepareOutput(flags, "reproduce");
  const tools = { sample, run: exact ? undefined : (study: unknown) => run(study, backend) };
  const { result, figures } = await withProgress((onProgress) => reproduce(recipe, tools, { seed, onProgress }));
  await deliver(result, formatReproduction(result), flags, () => filesOf(name, result, figures));
  if (figures.length > 0 && !out && !json) say("Add --out DIR to write the figures.");
  if (check && result.check.disagreements.length > 0) {
    throw new RunError(`simulation disagrees with the exact values in ${result.check.disagreements.join(", ")}`);
  }
}
