import fc from "fast-check";
import { expect, test } from "vitest";
import { ExactSums } from "../../src/numerics/exact-sums.ts";

function sumOf(terms) {
  const sums = new ExactSums(1);
  for (const term of terms) sums.add([term]);
  return sums.values()[0];
}

test("a sum is the correctly rounded one, in any order", () => {
  const term = fc.tuple(
    fc.oneof(fc.integer({ min: -3, max: 3 }), fc.maxSafeInteger()),
    fc.integer({ min: 0, max: 120 }),
  );
  fc.assert(
    fc.property(fc.array(term, { maxLength: 30 }), (parts) => {
      const terms = parts.map(([digits, power]) => digits * 2 ** power);
      const exact = Number(terms.reduce((sum, x) => sum + BigInt(x), 0n));
      expect(sumOf(terms) + 0).toBe(exact);
      expect(sumOf(terms.toReversed()) + 0).toBe(exact);
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test("what lies far below a tie decides it", () => {
  expect(sumOf([2 ** 53, 1, 2 ** -60])).toBe(2 ** 53 + 2);
  expect(sumOf([2 ** 53, 1, -(2 ** -60)])).toBe(2 ** 53);
});

test("an infinite term leaves the sum undefined", () => {
  expect(sumOf([1, Infinity, 2])).toBeNaN();
});
