/** Every command: its help, its flags, and the file that does it, which is loaded only when it is called. */

import { Option } from "commander";
import { LIMITS } from "../model/limits.ts";
import { dataFlags, fitFlags, testFlags } from "./data-flags.ts";
import {
  browserFlag,
  checkFlag,
  checkpointFlag,
  countUpTo,
  engineFlags,
  jsonFlag,
  outputFlags,
  readPositive,
  readShard,
  replicatesFlag,
} from "./flags.ts";

interface CommandEntry {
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
      replicatesFlag,
      checkFlag,
      ...outputFlags,
      new Option("--keep-replicates", "with --out, also write each replicate's values to replicates.csv"),
      new Option("--shard <i/n>", "do only part i of n, for `merge` to join").argParser(readShard),
      checkpointFlag,
      new Option("--dry-run", "forecast points, probes, memory and time, and write nothing"),
    ],
    examples: [
      "run study.yaml",
      "run study.yaml --replicates 100 --check --out results",
      "run study.yaml --shard 2/8 --out part2",
    ],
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
    usage: "estimate <data>",
    summary: "estimate statistics of your own point table or binary image",
    flags: [...dataFlags, ...outputFlags],
    examples: [
      "estimate trees.csv --window 0,100,0,50 --stat F,G,K",
      "estimate pores.tif --pixel-size 0.5,0.5,2 --stat covariance --out results",
    ],
    load: async () => (await import("./estimate.ts")).estimateCommand,
  },
  {
    usage: "test <data>",
    summary: "test a model, or complete randomness, against your data",
    flags: [...testFlags, ...dataFlags, ...outputFlags],
    examples: [
      "test trees.csv --window 0,100,0,50",
      "test pores.png --pixel-size 0.5 --model study.yaml --out results",
    ],
    load: async () => (await import("./test.ts")).testCommand,
  },
  {
    usage: "fit <data>",
    summary: "fit a model's parameters to your data",
    flags: [...fitFlags, ...dataFlags, ...outputFlags],
    examples: ["fit trees.csv --window 0,100,0,50 --model study.yaml --free intensity,cluster.radius --out fitted"],
    load: async () => (await import("./fit.ts")).fitCommand,
  },
  {
    usage: "invert <study>",
    summary: "find the model whose thinning leaves the study's intensity and radius law",
    flags: [new Option("--out <dir>", "write result.json, and the study to run as proposal.yaml, here"), jsonFlag],
    examples: ["init inversion --out wanted.yaml", "invert wanted.yaml --out found", "run found/proposal.yaml"],
    load: async () => (await import("./invert.ts")).invertCommand,
  },
  {
    usage: "merge <dirs...>",
    summary: "join the shards of a run into its result",
    flags: [checkFlag, ...outputFlags],
    examples: ["merge part1 part2 part3 --out results"],
    load: async () => (await import("./merge.ts")).mergeCommand,
  },
  {
    usage: "submit <study>",
    summary: "run a study on Slurm, as an array of shards and a merge job",
    flags: [
      new Option("--out <dir>", "a folder that the compute nodes share").makeOptionMandatory(),
      new Option("--shards <n>", "the number of tasks").argParser(countUpTo(LIMITS.shards)).default(8),
      new Option("--partition <name>", "for sbatch"),
      new Option("--account <name>", "for sbatch"),
      new Option("--time <limit>", "for sbatch, as in 2:00:00"),
      new Option("--gpus <count>", "for sbatch: the GPUs of each task"),
      new Option(
        "--sbatch <option>",
        "any other option for sbatch, as in --sbatch=--mem=1G; may be repeated",
      ).argParser((option, earlier: string[] = []) => [...earlier, option]),
      new Option("--print", "print the shell script, and send nothing"),
      new Option("--wait", "wait for the jobs, and show the result"),
      ...engineFlags,
      replicatesFlag,
      checkpointFlag,
      checkFlag,
      jsonFlag,
    ],
    examples: ["submit study.yaml --out big --shards 100 --threads 8 --partition short --time 1:00:00"],
    load: async () => (await import("./submit.ts")).submitCommand,
  },
  {
    usage: "reproduce [name]",
    summary: "set a published table or figure beside our formulas and our simulation; without a name, list them",
    flags: [
      ...engineFlags,
      new Option("--exact", "evaluate only the formulas"),
      new Option("--check", "exit 1 if the simulation disagrees with the exact values"),
      new Option("--out <dir>", "write result.json, the tables as CSV, the figures and report.html here"),
      jsonFlag,
    ],
    examples: ["reproduce", "reproduce rataj-saxl-table1 --check", "reproduce van-lieshout --out primer"],
    load: async () => (await import("./reproduce.ts")).reproduceCommand,
  },
  {
    usage: "serve",
    summary: "serve the page for exploring models, to this machine only",
    flags: [
      new Option("--port <n>", "default: 8314, or any that is free").argParser(countUpTo(65_535)),
      new Option("--out <dir>", "write the page's files here instead, for a static host").conflicts("port"),
    ],
    examples: ["serve", "serve --out site"],
    load: async () => (await import("./serve.ts")).serveCommand,
  },
  {
    usage: "doctor",
    summary: "show which back ends work here, and how to get the others",
    flags: [browserFlag, jsonFlag],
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
