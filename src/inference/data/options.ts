/** Checks of the options that data come with. */

import { quote } from "../../model/complaints.ts";
import { InputError } from "../../model/errors.ts";
import { DATA_LIMITS } from "./limits.ts";
import type { DataOptions } from "./types.ts";

export function isLength(value: unknown): value is number {
  return typeof value === "number" && value >= 1 / DATA_LIMITS.magnitude && value <= DATA_LIMITS.magnitude;
}

/** One length for all axes, or one for each. */
export function lengthsOf(given: number | number[], dim: number, what: string): number[] {
  const lengths = [given].flat();
  if (!lengths.every(isLength) || (lengths.length !== 1 && lengths.length !== dim))
    throw new InputError(
      `the ${what} is ${quote(given)}; it must be one positive length, or one for each of the ${dim} axes`,
    );
  return Array.from({ length: dim }, (_, axis) => lengths[axis] ?? lengths[0]);
}

/** An option that does not apply shows that the data were not taken for what the user thinks they are. */
export function refuseOptions(options: DataOptions, names: (keyof DataOptions)[], reason: string): void {
  const given = names.find((name) => options[name] !== undefined && options[name] !== false);
  if (given)
    throw new InputError(
      `--${given.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)} does not apply: ${reason}`,
    );
}

export function countOf(given: number, least: number, what: string): number {
  if (Number.isInteger(given) && given >= least && given <= DATA_LIMITS.simulations) return given;
  throw new InputError(
    `${what} is ${quote(given)}; it must be a whole number from ${least} to ${DATA_LIMITS.simulations}`,
  );
}
