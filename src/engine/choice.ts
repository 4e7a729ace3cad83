/** Which back end runs a study, and why. */

import type { Lack } from "../backends/contract.ts";
import { InputError, RunError } from "../model/errors.ts";
import type { Stamp } from "../model/result.ts";
import type { Backend, BackendChain } from "./backend.ts";

export const BACKEND_NAMES = ["auto", "webgpu", "browser", "gpujs", "cpu"] as const;

export interface BackendOptions {
  /** `auto` by default: the first that has a hardware GPU, else the CPU. */
  backend?: (typeof BACKEND_NAMES)[number];
  /** The most threads that the CPU back end may use. By default, one for each core. */
  threads?: number;
  /** Lets `auto` take a software adapter, though that is slower than the CPU back end. */
  allowSoftware?: boolean;
  /** In Node: the Chrome or Chromium that `browser` and `gpujs` drive. By default it is looked for. */
  browserPath?: string;
}

export type Availability = { description: string; software: boolean } | Lack;

/** A back end that may or may not work here. */
export interface Candidate {
  name: string;
  /** `auto` passes over it for work that would take the CPU less than this, because it is slow to start. */
  worthSeconds?: number;
  /** A quick look that spares `auto` a slow `probe`: false if that could find a software adapter at best. */
  mayHaveGpu?(): Promise<boolean>;
  probe(): Promise<Availability>;
  open(threads: number, seconds: number): Promise<Backend>;
}

export interface DoctorResult extends Stamp {
  backends: Diagnosis[];
}

interface Diagnosis {
  name: string;
  available: boolean;
  detail: string;
  remedy?: string;
}

export const MOST_THREADS = 1024;

/** The candidates stand in order of preference, and the last is the CPU. */
export function chainOf(candidates: Candidate[], cores: number, options: BackendOptions): BackendChain {
  const { backend = "auto", threads = cores, allowSoftware = false } = options;
  if (!Number.isInteger(threads) || threads < 1 || threads > MOST_THREADS) {
    throw new InputError(`threads is ${threads}; it must be a whole number from 1 to ${MOST_THREADS}.`);
  }
  if (backend === "auto") return (seconds) => automatic(candidates, threads, seconds, allowSoftware);
  const named = candidates.find(({ name }) => name === backend);
  if (!named) {
    const names = ["auto", ...candidates.map(({ name }) => name)].join(", ");
    throw new InputError(`backend is ${JSON.stringify(backend)}; it must be one of ${names}.`);
  }
  return async function* (seconds) {
    const found = await named.probe();
    if ("problem" in found)
      throw new RunError(`The ${backend} back end cannot run: ${found.problem}. To mend that, ${found.remedy}`);
    yield await named.open(threads, seconds);
  };
}

async function* automatic(
  candidates: Candidate[],
  threads: number,
  seconds: number,
  allowSoftware: boolean,
): AsyncGenerator<Backend> {
  const passedOver: string[] = [];
  for (const candidate of candidates) {
    let objection = await objectionTo(candidate, seconds / threads, allowSoftware);
    const backend = objection
      ? undefined
      : await candidate.open(threads, seconds).catch((error: Error) => {
          if (candidate === candidates.at(-1)) throw error;
          objection = error.message;
        });
    if (backend) {
      const reason = passedOver.join("; ") || "it is the first choice, and works here";
      yield { ...backend, info: { ...backend.info, reason } };
    }
    passedOver.push(`${candidate.name}: ${(objection ?? "failed during the run").replace(/\.$/, "")}`);
  }
}

async function objectionTo(candidate: Candidate, seconds: number, allowSoftware: boolean): Promise<string | undefined> {
  if (!allowSoftware && seconds < (candidate.worthSeconds ?? 0)) return "not worth starting for so little work";
  if (!allowSoftware && (await candidate.mayHaveGpu?.()) === false) return "this machine has no GPU";
  const found = await candidate.probe();
  if ("problem" in found) return found.problem;
  return found.software && !allowSoftware ? `only a software adapter (${found.description})` : undefined;
}

export async function diagnose(candidate: Candidate): Promise<Diagnosis> {
  const { name } = candidate;
  const found = await candidate.probe();
  if ("problem" in found) return { name, available: false, detail: found.problem, remedy: found.remedy };
  if (!found.software) return { name, available: true, detail: found.description };
  return {
    name,
    available: true,
    detail: `${found.description}, a software adapter`,
    remedy: `It is slower than cpu, so auto passes over it. Ask for it with --backend ${name} or --allow-software.`,
  };
}
