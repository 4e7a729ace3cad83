/** Every command: its help, its flags, and the file that does it, which is loaded only when it is called. */

import { Option } from "commander";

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
    usage: "schema",
    summary: "print the JSON Schema of study files, for editors",
    flags: [],
    examples: ["schema > study.schema.json"],
    load: async () => (await import("./schema.ts")).schemaCommand,
  },
];
