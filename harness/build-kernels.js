// Compiles each folder's assembly/ into generated/modules.ts, a TypeScript module that holds the bytes.
import { createHash } from "node:crypto";
import { mkdir, readdir, readFile, rename, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const script = fileURLToPath(import.meta.url);
const root = join(dirname(script), "..");
/** A folder gets one module for each of its values of the constant `DIM`. */
const FOLDERS = { "src/backends/cpu": [1, 2, 3], "src/estimators/sets": [3] };
const cache = join(root, "node_modules/.cache/germgrain");

/** `--debug` keeps the names of functions, for profiles. */
const FLAGS = ["-O3", "--debug", "--runtime", "stub", "--noAssert", "--enable", "simd", "--use", "abort="];
/** Both warn of other uses: vectors that cross to the host, and 64-bit memory. */
const QUIET = ["--disableWarning", "112", "--disableWarning", "201"];

const readIfThere = (path) => readFile(path, "utf8").catch(() => undefined);

/** TypeScript has no decorators on functions, so the sources keep `@inline` in a comment, and stay fit for the linter. */
async function readSources(assembly) {
  const names = (await readdir(assembly)).sort();
  const texts = await Promise.all(names.map((name) => readFile(join(assembly, name), "utf8")));
  return Object.fromEntries(names.map((name, i) => [name, texts[i].replaceAll("// @inline", "@inline")]));
}

/**
 * Rewrites `for (start; test; step) body` as `start; if (test) do body while (step, test)`. V8 keeps constants and other
 * invariants out of a loop only if its body is sure to run, and otherwise computes them anew on every turn.
 */
function rotateLoops(statement, { Node, NodeKind }) {
  const rotate = (inner) => rotateLoops(inner, { Node, NodeKind });
  for (const key of ["statements", "members"]) statement[key] &&= statement[key].map(rotate);
  for (const key of ["body", "ifTrue", "ifFalse"]) statement[key] &&= rotate(statement[key]);
  if (statement.kind !== NodeKind.For) return statement;
  const { initializer, condition, incrementor, body, range } = statement;
  const again = incrementor ? Node.createCommaExpression([incrementor, condition], range) : condition;
  const loop = Node.createIfStatement(condition, Node.createDoStatement(body, again, range), null, range);
  return Node.createBlockStatement(initializer ? [initializer, loop] : [loop], range);
}

async function compile(sources, dim) {
  const { default: asc } = await import("assemblyscript/asc");
  const syntax = await import("assemblyscript");
  const afterParse = (parser) => {
    for (const source of parser.sources) if (!source.isLibrary) rotateLoops(source, syntax);
  };
  let binary;
  const { error, stderr } = await asc.main(
    ["index.ts", "--outFile", "out.wasm", "--use", `DIM=${dim}`, ...FLAGS, ...QUIET],
    {
      readFile: (name) => sources[name] ?? null,
      writeFile: (_, contents) => {
        binary = contents;
      },
      listFiles: () => [],
      transforms: [{ afterParse }],
    },
  );
  if (error) throw new Error(`The CPU kernels do not compile:\n${stderr}`);
  return Buffer.from(binary).toString("base64");
}

async function writeWhole(path, text) {
  await mkdir(dirname(path), { recursive: true });
  await writeFile(`${path}.${process.pid}`, text);
  await rename(`${path}.${process.pid}`, path);
}

/** Does nothing if the sources, this script and the compiler are as they were. */
async function buildFolder(folder, dims) {
  const target = join(root, folder, "generated/modules.ts");
  const sources = await readSources(join(root, folder, "assembly"));
  const compiler = await readFile(createRequire(script).resolve("assemblyscript/package.json"));
  const hash = createHash("sha256").update(JSON.stringify(sources)).update(compiler);
  const digest = hash.update(await readFile(script)).digest("hex");
  const header = `// Made by harness/build-kernels.js from sources with the hash ${digest}.\n`;
  if ((await readIfThere(target))?.startsWith(header)) return;

  let text = await readIfThere(join(cache, digest));
  if (!text) {
    const modules = [];
    for (const dim of dims) modules.push(await compile(sources, dim));
    text = `${header}export const MODULES: string[] = ${JSON.stringify(modules, null, 2)};\n`;
    await writeWhole(join(cache, digest), text);
  }
  await writeWhole(target, text);
}

export default async function buildKernels() {
  for (const [folder, dims] of Object.entries(FOLDERS)) await buildFolder(folder, dims);
}

if (process.argv[1] === script) await buildKernels();
