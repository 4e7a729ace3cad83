/** Flags that several commands share, and the readers of flags' values. Nothing heavy is imported here. */

import { InvalidArgumentError, Option } from "commander";
import { BACKEND_NAMES, type BackendOptions, MOST_THREADS } from "../engine/choice.ts";
import type { Shard } from "../engine/jobs.ts";
import { LIMITS } from "../model/limits.ts";

export interface OutputFlags {
  out?: string;
  json?: boolean;
}

export interface EngineFlags extends BackendOptions {
  seed?: number | string;
}

/** Stricter than `Number`, which reads "" as 0 and "0x10" as 16. */
export function readNumber(text: string): number {
  const value = /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i.test(text) ? Number(text) : Number.NaN;
  if (!Number.isFinite(value)) throw new InvalidArgumentError("It must be a number, written with a decimal point.");
  return value;
}

export function readPositive(text: string): number {
  const value = readNumber(text);
  if (value <= 0) throw new InvalidArgumentError("It must be positive.");
  return value;
}

/** A reader of whole numbers from 1 to `most`. */
export function countUpTo(most: number): (text: string) => number {
  return (text) => {
    const value = Number(text);
    if (Number.isInteger(value) && value >= 1 && value <= most) return value;
    throw new InvalidArgumentError(`It must be a whole number from 1 to ${most}.`);
  };
}

/** `--seed 7` is the `seed: 7` of a study file, a number. One too long for that stays a text, and keeps all its digits. */
function readSeed(text: string): number | string {
  try {
    const seed = readNumber(text);
    return Math.abs(seed) <= Number.MAX_SAFE_INTEGER ? seed : text;
  } catch {
    return text;
  }
}

export function readShard(text: string): Shard {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (index >= 1 && index <= count && count <= LIMITS.shards) return { index, count };
  throw new InvalidArgumentError(`It must be I/N, as in 2/8, with I from 1 to N and N at most ${LIMITS.shards}.`);
}

export const replicatesFlag = new Option("--replicates <n>", "in place of the study's").argParser(
  countUpTo(LIMITS.replicates),
);

export const checkFlag = new Option("--check", "exit 1 if the estimates disagree with theory");

export const checkpointFlag = new Option("--checkpoint-every <seconds>", "with --out, how often to save")
  .argParser(readPositive)
  .default(2);

export const jsonFlag = new Option("--json", "print the result as JSON, alone, on standard output");

export const outputFlags = [
  new Option("--out <dir>", "write result.json, results.csv, plots and report.html here"),
  jsonFlag,
];

export const seedFlag = new Option("--seed <seed>", "a number or a text, in place of the study's").argParser(readSeed);

export const browserFlag = new Option(
  "--browser-path <file>",
  "the Chrome or Chromium for the back ends browser and gpujs",
);

export const engineFlags = [
  new Option("--backend <name>", "where to simulate (default: auto)").choices(BACKEND_NAMES),
  new Option("--threads <n>", "CPU threads (default: all cores)").argParser(countUpTo(MOST_THREADS)),
  new Option("--allow-software", "let auto choose a GPU that is emulated in software"),
  browserFlag,
  seedFlag,
];
