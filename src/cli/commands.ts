/** Every command: its help, its flags, and the file that does it, which is loaded only when it is called. */

import { Option } from "commander";
import { LIMITS } from "../model/limits.ts";
import { countUpTo, engineFlags, jsonFlag, outputFlags, readPositive } from "./flags.ts";

export interface CommandEntry {
  /** The name and the arguments, in commander's notation. */
  usage: string;
  summary: string;
  flags: Option[];
  /** Without the leading "germgrain". */
  examples: string[];
  /** The function takes the arguments, then the flags. */
  load(): Promise<(...parameters: never[]) => Promise<void>>;
}

export const COMMANDS: CommandEntry[] = [
  {
    usage: "init [example]",
    summary: "write a commented study file to start from",
    flags: [
      new Option("--out <file>", "the file to write").default("study.yaml"),
      new Option("--list", "list the examples"),
    ],
    examples: ["init", "init --list", "init boolean --out discs.yaml"],
    load: async () => (await import("./init.ts")).initCommand,
  },
  {
    usage: "run <study>",
    summary: "simulate, estimate, and compare with theory",
    flags: [
      ...engineFlags,
      new Option("--replicates <n>", "in place of the study's").argParser(countUpTo(LIMITS.replicates)),
      new Option("--check", "exit 1 if the estimates disagree with theory"),
      ...outputFlags,
      new Option("--keep-replicates", "with --out, also write each replicate's values to replicates.csv"),
    ],
    examples: ["run study.yaml", "run study.yaml --replicates 100 --check --out results"],
    load: async () => (await import("./run.ts")).runCommand,
  },
  {
    usage: "theory <study>",
    summary: "evaluate the exact formulas, without simulating",
    flags: outputFlags,
    examples: ["theory study.yaml", "theory study.yaml --json"],
    load: async () => (await import("./theory.ts")).theoryCommand,
  },
  {
    usage: "sample <study>",
    summary: "write one realisation, as a table of points or as a picture",
    flags: [
      new Option("--out <file>", "its ending picks the format: .csv, .png, .svg, .npy or .tif").makeOptionMandatory(),
      new Option("--replicate <i>", "which realisation, from 1 (default: 1)").argParser(countUpTo(LIMITS.replicates)),
      new Option("--pixel-size <h>", "of a raster, in the study's unit of length").argParser(readPositive),
      ...engineFlags,
    ],
    examples: ["sample study.yaml --out points.csv", "sample study.yaml --replicate 3 --pixel-size 0.01 --out set.png"],
    load: async () => (await import("./sample.ts")).sampleCommand,
  },
  {
    usage: "invert <study>",
    summary: "find the model whose thinning leaves the study's intensity and radius law",
    flags: [new Option("--out <dir>", "write result.json, and the study to run as proposal.yaml, here"), jsonFlag],
    examples: ["init inversion --out wanted.yaml", "invert wanted.yaml --out found", "run found/proposal.yaml"],
    load: async () => (await import("./invert.ts")).invertCommand,
  },
  {
    usage: "doctor",
    summary: "show which back ends work here, and how to get the others",
    flags: [jsonFlag],
    examples: ["doctor"],
    load: async () => (await import("./doctor.ts")).doctorCommand,
  },
  {
    usage: "schema",
    summary: "print the JSON Schema of study files, for editors",
    flags: [],
    examples: ["schema > study.schema.json"],
    load: async () => (await import("./schema.ts")).schemaCommand,
  },
];
