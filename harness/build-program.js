// Builds the command line and its workers for bin/load.js: one script, and its bytecode.
import { execFileSync } from "node:child_process";
import { writeFile } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import { bundle } from "./bundle.js";

const FOLDER = "dist/program";
/** Long texts that many runs have no use for. They stay out of the script, which every start reads whole. */
const APART = ["src/backends/cpu/generated/modules.ts", "src/backends/webgpu/generated/shaders.ts"];
const TYPICAL_RUN = ["run", "examples/matern-cluster.yaml", "--backend", "cpu", "--threads", "1"];

const keepApart = {
  name: "keep-apart",
  setup(build) {
    build.onResolve({ filter: /generated/ }, ({ path, resolveDir }) => {
      const isApart = APART.some((file) => resolve(file) === resolve(resolveDir, path));
      return isApart ? { path: `./${basename(path, ".ts")}.cjs`, external: true } : undefined;
    });
  },
};

/** esbuild leaves the characters in regular expressions as they are, and one of those doubles a string's bytes. */
const asAscii = (code) =>
  code.replace(/[\u0080-\uffff]/g, (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, "0")}`);

export default async function buildProgram(forNode) {
  const options = { ...forNode, format: "cjs", outdir: FOLDER };
  await bundle({ ...options, entryPoints: APART, entryNames: "[name]", outExtension: { ".js": ".cjs" } });
  const { outputFiles } = await bundle({
    ...options,
    entryPoints: ["src/cli/program.ts"],
    plugins: [keepApart],
    // A script from saved bytecode cannot import. The sources give `import.meta.url` only to `createRequire`.
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "__filename" },
    write: false,
  });
  const script = `(function (module, require, __filename) {${asAscii(outputFiles[0].text)}})`;
  await writeFile(join(FOLDER, "script.js"), script);
  // V8 compiles a function when it is first called, so the bytecode is saved after a run.
  const saveAfterRun = `const { program, saveBytecode } = require("./bin/load.js");
    process.on("exit", saveBytecode);
    program.commandLine();`;
  execFileSync(process.execPath, ["-e", saveAfterRun, ...TYPICAL_RUN]);
}
