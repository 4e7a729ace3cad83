// Bundles with esbuild, and remembers whose code went in, since their licences have to go with it.
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { build } from "esbuild";

const bundled = new Set();

export async function bundle(options) {
  const result = await build({ bundle: true, format: "esm", logLevel: "warning", metafile: true, ...options });
  for (const input of Object.keys(result.metafile.inputs)) {
    const folder = /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input.replace(/^[^/]*:/, ""))?.[0];
    if (folder) bundled.add(folder);
    // The browser build of gpu.js has these inside it.
    if (folder?.endsWith("/gpu.js")) for (const name of ["acorn", "gpu-mock.js"]) bundled.add(join(folder, "..", name));
  }
  return result;
}

/** The licence of each package in any bundle so far. */
export async function licenceNotices() {
  const notices = [];
  for (const folder of bundled) {
    const { name, version, license } = JSON.parse(await readFile(`${folder}/package.json`, "utf8"));
    const file = (await readdir(folder)).find((entry) => /^licen[cs]e/i.test(entry));
    notices.push(`${name} ${version} (${license})\n\n${file ? await readFile(`${folder}/${file}`, "utf8") : ""}`);
  }
  return ["germgrain's bundles hold code from these packages.\n", ...notices.sort()].join(`\n${"-".repeat(80)}\n\n`);
}
