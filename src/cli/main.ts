/** The command line. Exit status: 0 done, 1 a failure at run time, 2 bad input. */

import { Command, CommanderError } from "commander";
import { InputError, RunError } from "../model/errors.ts";
import { VERSION } from "../model/result.ts";
import { COMMANDS } from "./commands.ts";
import { say } from "./terminal.ts";

function examplesHelp(examples: string[]): string {
  return `\n${examples.length > 1 ? "Examples" : "Example"}:\n${examples.map((line) => `  germgrain ${line}`).join("\n")}`;
}

function createProgram(): Command {
  const program = new Command("germgrain")
    .description("Simulates random sets and point processes, and checks them against exact formulas.")
    .version(VERSION)
    .addHelpText("after", examplesHelp(["init", "run study.yaml", "run --help"]))
    .exitOverride();
  for (const { usage, summary, flags, examples, load } of COMMANDS) {
    const command = program.command(usage).description(summary).addHelpText("after", examplesHelp(examples));
    for (const flag of flags) command.addOption(flag);
    command.action(async (...parameters) => (await load())(...(parameters as never[])));
  }
  return program;
}

/** Says what went wrong, and returns the exit status. */
function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (error instanceof InputError || error instanceof RunError) {
    say(`error: ${error.message}`);
    return error instanceof InputError ? 2 : 1;
  }
  if (process.env.GERMGRAIN_DEBUG && error instanceof Error) say(`${error.stack}`);
  else say(`error: germgrain failed unexpectedly (${error}). Set GERMGRAIN_DEBUG=1 to see where`);
  return 1;
}

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader such as `head` may stop listening. Files and the exit status still count.
  if (error.code !== "EPIPE") process.exit(report(new RunError(`cannot write to standard output: ${error.message}`)));
});
// With nowhere left to complain, a lost progress line is no reason to end a run.
process.stderr.on("error", () => undefined);
process.on("uncaughtException", (error) => process.exit(report(error)));

createProgram()
  .parseAsync()
  .catch((error) => {
    process.exitCode = report(error);
  });
