import { readdir, readFile, writeFile } from "node:fs/promises";
import { extname } from "node:path";
import { fileError } from "../io/files.ts";
import { packageFile } from "../io/package.ts";
import { either, quote, suggestion } from "../model/complaints.ts";
import { InputError } from "../model/errors.ts";
import { formatColumns } from "../report/table.ts";
import { print, say } from "./terminal.ts";

/** The examples' texts, by name. */
async function readExamples(): Promise<Map<string, string>> {
  const folder = packageFile("examples/");
  const files = (await readdir(folder)).filter((file) => file.endsWith(".yaml")).sort();
  const texts = await Promise.all(files.map((file) => readFile(new URL(file, folder), "utf8")));
  return new Map(files.map((file, i) => [file.replace(/\.yaml$/, ""), texts[i]]));
}

export async function initCommand(example: string | undefined, flags: { out: string; list?: boolean }): Promise<void> {
  const examples = await readExamples();
  if (flags.list) {
    const rows = [...examples].map(([name, text]) => [name, text.split(/\r?\n/)[0].replace(/^# /, "")]);
    return print(formatColumns([["example", "what it shows"], ...rows]));
  }
  const text = examples.get(example?.replace(/\.yaml$/, "") ?? "matern-cluster");
  if (!text) {
    const names = [...examples.keys()];
    throw new InputError(`the example is ${quote(example)}; it must be ${either(names)}${suggestion(example, names)}`);
  }
  if (extname(flags.out) === ".json")
    throw new InputError(`--out is ${flags.out}; the examples are YAML, so end it in .yaml`);
  const header = `# yaml-language-server: $schema=${packageFile("dist/study.schema.json")}\n`;
  await writeFile(flags.out, header + text, { flag: "wx" }).catch((error) => {
    if (error.code === "EEXIST")
      throw new InputError(`${flags.out} exists, and was left as it is. Name another file with --out`);
    throw fileError(error, `write ${flags.out}`);
  });
  say(`Wrote ${flags.out}`);
}
