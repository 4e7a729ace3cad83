/** The library's options of a run. TypeScript checks them for some callers, and this for the rest. */

import { complaint, either, isMapping, quote, suggestion } from "../model/complaints.ts";
import { InputError } from "../model/errors.ts";
import type { BackendOptions } from "./choice.ts";
import type { SimulationOptions } from "./simulate.ts";

export type RunOptions = SimulationOptions & BackendOptions;

/** Null where the value is checked by the code that takes it. */
const TYPES: Record<keyof RunOptions, string | null> = {
  seed: null,
  replicates: null,
  backend: null,
  threads: null,
  allowSoftware: "boolean",
  browserPath: "string",
  signal: null,
  onProgress: "function",
  onNote: "function",
  onReplicate: "function",
};

export function checkRunOptions(options: unknown): void {
  if (!isMapping(options)) throw complaint(["options"], options, "it must be an object, such as { threads: 2 }");
  const names = Object.keys(TYPES);
  for (const [name, value] of Object.entries(options)) {
    if (!names.includes(name)) {
      throw new InputError(`run has no option ${quote(name)}; it takes ${either(names)}${suggestion(name, names)}`);
    }
    const type = TYPES[name as keyof RunOptions];
    if (type && value !== undefined && typeof value !== type) throw complaint([name], value, `it must be a ${type}`);
  }
  if (options.signal !== undefined && !(options.signal instanceof AbortSignal)) {
    throw complaint(
      ["signal"],
      options.signal,
      "it must be an AbortSignal, such as the `signal` of an AbortController",
    );
  }
}
