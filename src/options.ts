/** The options of the library's calls. TypeScript checks them for some callers, and this for the rest. */

import type { BackendOptions } from "./engine/choice.ts";
import type { SampleOptions } from "./engine/sample.ts";
import type { SimulationOptions } from "./engine/simulate.ts";
import type { EstimateOptions } from "./inference/estimate.ts";
import type { FitOptions } from "./inference/fit/fit.ts";
import type { TestOptions } from "./inference/test.ts";
import { complaint, either, isMapping, quote, suggestion } from "./model/complaints.ts";
import { InputError } from "./model/errors.ts";
import { studySchema } from "./model/schema.ts";
import { validate } from "./model/validate.ts";

export type RunOptions = SimulationOptions & BackendOptions;

/** Null where the value is checked by the code that takes it. */
type Types<Options> = Record<keyof Options, "boolean" | "string" | "function" | null>;

const SIMULATING = { seed: null, signal: null, onProgress: "function" } as const;

const ESTIMATING = {
  stat: null,
  estimator: null,
  r: null,
  window: null,
  probeSpacing: null,
  pixelSize: null,
  threshold: null,
  invert: "boolean",
  order: null,
  distances: null,
  bandwidth: null,
  direction: null,
  body: null,
} satisfies Types<EstimateOptions>;

const CALLS = {
  run: {
    replicates: null,
    backend: null,
    threads: null,
    allowSoftware: "boolean",
    browserPath: "string",
    ...SIMULATING,
    onNote: "function",
    onReplicate: "function",
  } satisfies Types<RunOptions>,
  sample: { replicate: null, overhanging: "boolean", ...SIMULATING } satisfies Types<SampleOptions>,
  estimate: ESTIMATING,
  test: { model: null, simulations: null, ...ESTIMATING, ...SIMULATING } satisfies Types<TestOptions>,
  fit: { model: null, free: null, bootstrap: null, ...ESTIMATING, ...SIMULATING } satisfies Types<FitOptions>,
  doctor: { browserPath: "string" },
};

/** It also ends a call whose signal has already fired. */
export function checkOptions(call: keyof typeof CALLS, options: unknown): void {
  const types: Record<string, string | null> = CALLS[call];
  const names = Object.keys(types);
  if (!isMapping(options)) throw complaint(["options"], options, `it must be an object, with keys such as ${names[0]}`);
  for (const [name, value] of Object.entries(options)) {
    if (!names.includes(name)) {
      throw new InputError(`${call} has no option ${quote(name)}; it takes ${either(names)}${suggestion(name, names)}`);
    }
    const type = types[name];
    if (type && value !== undefined && typeof value !== type) throw complaint([name], value, `it must be a ${type}`);
  }
  const { seed, signal } = options;
  validate(studySchema.shape.seed, seed, ["seed"]);
  if (signal !== undefined && !(signal instanceof AbortSignal)) {
    throw complaint(["signal"], signal, "it must be an AbortSignal, such as the `signal` of an AbortController");
  }
  signal?.throwIfAborted();
}
