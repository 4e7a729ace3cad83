import { expect, test } from "vitest";
import { blueprintOf } from "../../src/backends/blueprint.ts";
import { generatorOf } from "../../src/numerics/seed.ts";

const keyOf = (seed) => blueprintOf({ dim: 2, intensity: 1 }, seed).seed;

test("different seeds give different generators, also where one repeats another", () => {
  const texts = ["", "ab", "abab", "ababab", "а", "x".repeat(300), "x".repeat(301)];
  const seeds = [...Array(12_000).keys(), ...texts];
  expect(new Set(seeds.map((seed) => generatorOf(seed).double())).size).toBe(seeds.length);
});

test("the seeds 1, 11 and 111 key different realisations, and a number is its text", () => {
  expect(new Set([1, 11, 111].map((seed) => keyOf(seed).join())).size).toBe(3);
  expect(keyOf("11")).toEqual(keyOf(11));
});

test("the keys of seeds are frozen", () => {
  expect([1, 11, "Matérn"].map(keyOf)).toMatchInlineSnapshot(`
    [
      [
        1157273989,
        671118191,
      ],
      [
        1105318864,
        3234713159,
      ],
      [
        2430632382,
        742190527,
      ],
    ]
  `);
});
