// Builds dist/. Kernels and shaders are inlined, so that the library needs no files at run time.
import { execFileSync } from "node:child_process";
import { rm, writeFile } from "node:fs/promises";
import buildKernels from "./build-kernels.js";
import buildShaders from "./build-shaders.js";
import buildWeb from "./build-web.js";
import { bundle, licenceNotices } from "./bundle.js";

await buildKernels();
await buildShaders();
await rm("dist", { recursive: true, force: true });
await bundle({
  entryPoints: { index: "src/index.ts", cli: "src/cli/main.ts", worker: "src/engine/node/worker.ts" },
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
  splitting: true,
  platform: "node",
  target: "node20",
  packages: "external",
  // Every run needs these two. As some 170 files of their own, they would take longer to load than a small study to run.
  alias: { "zod/mini": "./node_modules/zod/mini/index.js", yaml: "./node_modules/yaml/browser/index.js" },
});
await buildWeb();
await writeFile("dist/study.schema.json", execFileSync(process.execPath, ["dist/cli.js", "schema"]));
// The page is copied out by itself, so it carries them too.
for (const folder of ["dist", "dist/web"]) await writeFile(`${folder}/THIRD-PARTY-NOTICES.txt`, await licenceNotices());
