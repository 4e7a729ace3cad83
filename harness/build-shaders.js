// Inlines shaders/*.wgsl into a module, so that the library needs no files at run time.
import { mkdir, readdir, readFile, writeFile } from "node:fs/promises";

const SOURCE = new URL("../shaders/", import.meta.url);
const TARGET = new URL("../src/backends/webgpu/generated/", import.meta.url);

export default async function buildShaders() {
  const names = (await readdir(SOURCE)).filter((name) => name.endsWith(".wgsl")).sort();
  const entries = await Promise.all(
    names.map(async (name) => [name.replace(".wgsl", ""), await readFile(new URL(name, SOURCE), "utf8")]),
  );
  await mkdir(TARGET, { recursive: true });
  const table = JSON.stringify(Object.fromEntries(entries), null, 2);
  await writeFile(
    new URL("shaders.ts", TARGET),
    `// Made from shaders/ by the build.\nexport const SHADERS = ${table};\n`,
  );
}
