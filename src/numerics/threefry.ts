/** Threefry4x32 (Salmon, Moraes, Dror and Shaw 2011): a keyed bijection on four 32-bit words. */

export type Words = [number, number, number, number];

const ROTATIONS = [10, 26, 11, 21, 13, 27, 23, 5, 6, 20, 17, 11, 25, 10, 18, 20];
const PARITY = 0x1bd11bda;
/** The fewest that the authors recommend. */
const ROUNDS = 13;

const rotate = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));

export function threefry(key: Words, counter: Words): Words {
  const schedule = [...key, key.reduce((parity, word) => parity ^ word, PARITY)];
  let [a, b, c, d] = counter.map((word, i) => (word + key[i]) | 0);
  for (let round = 0; round < ROUNDS; round++) {
    const first = ROTATIONS[(2 * round) % 16];
    const second = ROTATIONS[(2 * round + 1) % 16];
    if (round % 2 === 0) {
      a = (a + b) | 0;
      b = rotate(b, first) ^ a;
      c = (c + d) | 0;
      d = rotate(d, second) ^ c;
    } else {
      a = (a + d) | 0;
      d = rotate(d, first) ^ a;
      c = (c + b) | 0;
      b = rotate(b, second) ^ c;
    }
    if (round % 4 === 3) {
      const injection = (round + 1) / 4;
      a = (a + schedule[injection % 5]) | 0;
      b = (b + schedule[(injection + 1) % 5]) | 0;
      c = (c + schedule[(injection + 2) % 5]) | 0;
      d = (d + schedule[(injection + 3) % 5] + injection) | 0;
    }
  }
  return [a >>> 0, b >>> 0, c >>> 0, d >>> 0];
}
