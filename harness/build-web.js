// Builds what runs in a browser: the library (dist/browser), the headless harness (dist/headless) and the page (dist/web).
import { readdir, readFile } from "node:fs/promises";
import { resolve } from "node:path";
import { bundle } from "./bundle.js";

const BROWSER = { platform: "browser", target: "es2023", minify: true };

async function readExamples() {
  const files = (await readdir("examples")).filter((file) => file.endsWith(".yaml")).sort();
  const entries = files.map(async (file) => [file.replace(".yaml", ""), await readFile(`examples/${file}`, "utf8")]);
  return Object.fromEntries(await Promise.all(entries));
}

function forBrowsers(embedded) {
  return {
    name: "germgrain",
    setup(build) {
      build.onResolve({ filter: /^embedded:/ }, ({ path }) => ({ path: path.split(":")[1], namespace: "embedded" }));
      build.onLoad({ filter: /./, namespace: "embedded" }, ({ path }) => ({
        contents: `export default ${JSON.stringify(embedded[path])};`,
      }));
      build.onResolve({ filter: /^\.\/platform\.ts$/ }, () => ({ path: resolve("src/web/platform.ts") }));
    },
  };
}

export default async function buildWeb() {
  const worker = await bundle({ ...BROWSER, entryPoints: ["src/web/cpu-worker.ts"], format: "iife", write: false });
  const embedded = { "cpu-worker": worker.outputFiles[0].text, examples: await readExamples() };
  const folders = {
    browser: ["src/index.ts"],
    headless: ["harness/browser/index.html", "harness/browser/page.ts"],
    web: ["index.html", "style.css", "main.ts", "run-worker.ts", "view-worker.ts"].map(
      (file) => `src/web/page/${file}`,
    ),
  };
  const options = { ...BROWSER, splitting: true, loader: { ".html": "copy" }, plugins: [forBrowsers(embedded)] };
  await Promise.all(
    Object.entries(folders).map(([name, entryPoints]) => bundle({ ...options, entryPoints, outdir: `dist/${name}` })),
  );
}
