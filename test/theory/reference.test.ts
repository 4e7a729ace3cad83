import { expect, it } from "vitest";
import { exactValues } from "../../src/theory/index.ts";
import reference from "../data/theory.json" with { type: "json" };

it.each(reference.map((one) => [one.name, one]))("gives the reference values of %s", (_, one) => {
  const { values } = exactValues(one.model, one.measure);
  const expected = [one.expected].flat();
  expect(values).toHaveLength(expected.length);
  for (const [i, found] of values.entries()) {
    expect(found).not.toBeNull();
    expect(Math.abs(found - expected[i])).toBeLessThanOrEqual(one.tolerance);
  }
});
