import { expect, test } from "vitest";
import { threefry } from "../../src/numerics/threefry.ts";
import { KNOWN_ANSWERS } from "../conformance/suite.ts";

test.each(KNOWN_ANSWERS)("Threefry gives Random123's known answer %#", ({ key, counter, words }) => {
  expect(threefry(key, counter)).toEqual(words);
});
