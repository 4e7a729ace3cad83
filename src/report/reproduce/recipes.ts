/** Reads the recipes that ship with the package. */

import { readdir, readFile } from "node:fs/promises";
import { parse } from "yaml";
import type { Recipe, Variables } from "./recipe.ts";

/** Variables that every recipe may use. */
const SHARED = "shared.yaml";

/** By name, in alphabetical order. */
export async function readRecipes(folder: URL): Promise<Map<string, Recipe>> {
  const read = async (file: string): Promise<unknown> =>
    parse(await readFile(new URL(file, folder), "utf8"), { merge: true, maxAliasCount: -1 });
  const shared = (await read(SHARED)) as Variables;
  const recipes = new Map<string, Recipe>();
  for (const file of (await readdir(folder)).filter((name) => name.endsWith(".yaml") && name !== SHARED).sort()) {
    const recipe = (await read(file)) as Recipe;
    recipes.set(file.replace(/\.yaml$/, ""), { ...recipe, let: { ...shared, ...recipe.let } });
  }
  return recipes;
}
