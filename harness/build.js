// Builds dist/. Kernels and shaders are inlined, so that the library needs no files at run time.
import { execFileSync } from "node:child_process";
import { rm, writeFile } from "node:fs/promises";
import manifest from "../package.json" with { type: "json" };
import buildKernels from "./build-kernels.js";
import buildProgram from "./build-program.js";
import buildShaders from "./build-shaders.js";
import buildWeb from "./build-web.js";
import { bundle, licenceNotices } from "./bundle.js";

await buildKernels();
await buildShaders();
await rm("dist", { recursive: true, force: true });
const FOR_NODE = {
  outdir: "dist",
  platform: "node",
  target: "node20",
  // What every run needs is bundled: as some 200 files it would take longer to load than a small study takes to run.
  // Of those packages only zod is a dependency too, for its types.
  external: [...Object.keys(manifest.dependencies), ...Object.keys(manifest.optionalDependencies)].filter(
    (name) => name !== "zod",
  ),
  alias: { yaml: "./node_modules/yaml/browser/index.js" },
  minifyWhitespace: true,
  minifySyntax: true,
};
await bundle({
  ...FOR_NODE,
  entryPoints: ["src/index.ts"],
  splitting: true,
  chunkNames: "chunks/[name]-[hash]",
  // The CommonJS packages among them call require.
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  },
});
await buildProgram(FOR_NODE);
await buildWeb();
await writeFile("dist/study.schema.json", execFileSync(process.execPath, ["bin/germgrain.js", "schema"]));
// The page is copied out by itself, so it carries them too.
for (const folder of ["dist", "dist/web"]) await writeFile(`${folder}/THIRD-PARTY-NOTICES.txt`, await licenceNotices());
