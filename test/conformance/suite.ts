import { describe, expect, test } from "vitest";
import { CASES } from "./cases.ts";
import { checkCase } from "./check.ts";

/** The one suite that every back end has to pass. `device` gives the same device each time. */
export function conformance(backend, device) {
  describe(`${backend} agrees with brute force`, () => {
    test.each(CASES.map((testCase) => [testCase.name, testCase]))("%s", async (_, testCase) => {
      const { probes } = await checkCase(await device(), testCase);
      expect(probes).toBeGreaterThan(100);
    });
  });
}

const ONES = [0xffffffff, 0xffffffff, 0xffffffff, 0xffffffff];

/** Random123's known answers for Threefry4x32 with 13 rounds. */
export const KNOWN_ANSWERS = [
  { counter: [0, 0, 0, 0], key: [0, 0, 0, 0], words: [0x531c7e4f, 0x39491ee5, 0x2c855a92, 0x3d6abf9a] },
  { counter: ONES, key: ONES, words: [0xc4189358, 0x1c9cc83a, 0xd5881c67, 0x6a0a89e0] },
  {
    counter: [0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344],
    key: [0xa4093822, 0x299f31d0, 0x082efa98, 0xec4e6c89],
    words: [0x4aa71d8f, 0x734738c2, 0x431fc6a8, 0xae6debf1],
  },
];
