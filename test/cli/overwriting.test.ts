import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "./germgrain.ts";

const { folder, germgrain, read, save } = scratch();
const study = save({ model: { intensity: 1 }, window: [3, 3], replicates: 8, measure: ["intensity"] });
const TABLE = "x,y\n1,2\n2,1\n";

test.each([
  ["results.csv", (out) => ["estimate", join(out, "results.csv")]],
  ["replicates.csv", () => ["run", study, "--keep-replicates"]],
  ["result.json", () => ["theory", study]],
])("a user's own %s is left as it is", async (name, command) => {
  const out = `with-${name}`;
  mkdirSync(join(folder, out));
  writeFileSync(join(folder, out, name), TABLE);
  const { status, stderr } = await germgrain(...command(out), "--out", out);
  expect([status, stderr, read(join(out, name))]).toEqual([2, expect.stringContaining("is in the way"), TABLE]);
});

test("a result replaces formulas and its own kind, and no other", async () => {
  const table = save(TABLE);
  const statusOf = async (...command) => (await germgrain(...command, "--out", "one")).status;
  expect(await statusOf("theory", study)).toBe(0);
  expect(await statusOf("estimate", table, "--stat", "intensity")).toBe(0);
  expect(await statusOf("estimate", table, "--stat", "intensity", "--stat", "clarkEvans")).toBe(0);
  expect(await statusOf("run", study)).toBe(2);
  expect(JSON.parse(read("one/result.json")).results.map(({ stat }) => stat)).toEqual(["intensity", "clarkEvans"]);
  expect(existsSync(join(folder, "one/checkpoint.json"))).toBe(false);
});
