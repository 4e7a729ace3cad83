import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";

/** A file that ships with germgrain, by its path from the package's root. A folder's path ends in a slash. */
export function packageFile(path: string): URL {
  return new URL(path, pathToFileURL(createRequire(import.meta.url).resolve("germgrain/package.json")));
}
