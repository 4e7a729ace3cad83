/** Flags that several commands share, and the readers of flags' values. Nothing heavy is imported here. */

import { InvalidArgumentError, Option } from "commander";
import { BACKEND_NAMES, type BackendOptions } from "../engine/choice.ts";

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

/** `--seed 7` is the `seed: 7` of a study file, a number. */
function readSeed(text: string): number | string {
  try {
    return readNumber(text);
  } catch {
    return text;
  }
}

export const jsonFlag = new Option("--json", "print the result as JSON, alone, on standard output");

export const outputFlags = [
  new Option("--out <dir>", "write result.json, results.csv, plots and report.html here"),
  jsonFlag,
];

export const engineFlags = [
  new Option("--backend <name>", "where to simulate (default: auto)").choices(BACKEND_NAMES),
  new Option("--threads <n>", "CPU threads (default: all cores)").argParser(countUpTo(1024)),
  new Option("--allow-software", "let auto choose a GPU that is emulated in software"),
  new Option("--seed <seed>", "a number or a text, in place of the study's").argParser(readSeed),
];
