// Installs germgrain in empty folders, as a user would, and runs a study from the command line and from TypeScript.
// By default it tries the tarball, with and without the optional packages. With --git it tries the committed tree too.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

const MOST_MEGABYTES = 60;
const PROGRAM = `import { InputError, type Result, run, type StudyInput, theory } from "germgrain";

const study: StudyInput = { model: { intensity: 2 }, window: [1000, 1000], measure: ["intensity"] };
const result: Result = await run(study, { threads: 2, signal: new AbortController().signal, onProgress: ({ done }) => done });
// @ts-expect-error: the types are real, so a misspelt option does not compile.
const refused = await run({}, { treads: 2 }).catch((error: unknown) => error instanceof InputError);
console.log(JSON.stringify([result.results[0].verdict, theory(study).results[0].theory, refused]));
`;

const scratch = mkdtempSync(join(tmpdir(), "germgrain-package-"));
const call = (cwd, program, ...args) => execFileSync(program, args, { cwd, encoding: "utf8", stdio: "pipe" });
const tsc = resolve("node_modules/.bin/tsc");

function megabytesIn(folder) {
  const files = readdirSync(folder, { recursive: true }).map((file) => statSync(join(folder, file)));
  return files.reduce((sum, { blocks }) => sum + 512 * blocks, 0) / 1e6;
}

function tryInstall(name, ...installArguments) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }');
  call(folder, "npm", "install", "--prefer-offline", ...installArguments);
  const megabytes = megabytesIn(join(folder, "node_modules"));

  const germgrain = (...args) => call(folder, join(folder, "node_modules/.bin/germgrain"), ...args);
  germgrain("init");
  assert.match(germgrain("run", "study.yaml", "--check", "--out", "out"), /Agrees with theory/);
  assert.ok(readdirSync(join(folder, "out")).includes("report.html"));
  assert.match(germgrain("reproduce"), /table/i);
  germgrain("serve", "--out", "page");
  assert.ok(readdirSync(join(folder, "page")).includes("index.html"));

  writeFileSync(join(folder, "program.ts"), PROGRAM);
  call(folder, tsc, "--strict", "--module", "nodenext", "--target", "es2022", "program.ts");
  assert.deepEqual(JSON.parse(call(folder, process.execPath, "program.js")), ["agrees", 2, true]);
  console.log(`${name}: runs from the command line and from strict TypeScript; ${megabytes.toFixed(1)} MB`);
  return megabytes;
}

try {
  call(".", "npm", "pack", "--pack-destination", scratch);
  const tarball = join(scratch, readdirSync(scratch)[0]);
  tryInstall("tarball", tarball);
  assert.ok(tryInstall("tarball-without-optional", tarball, "--omit=optional") < MOST_MEGABYTES);
  if (process.argv.includes("--git")) tryInstall("git", `git+${pathToFileURL(".")}`);
} catch (error) {
  console.error(error.stdout ?? "", error.stderr ?? "");
  throw error;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
