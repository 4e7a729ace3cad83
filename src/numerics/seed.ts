/** From a user's seed to a generator. See docs/realisations.md. */

import seedrandom from "seedrandom";

/** seedrandom repeats its text to fill a key of 256 bytes. Up to half of that, only texts that repeat one another agree. */
const LONGEST_PLAIN = 128;

/** Left to itself, seedrandom takes 1, 11 and 111 for one seed, and reads only the low byte of a letter. */
export function generatorOf(seed: number | string): seedrandom.PRNG {
  const bytes = Array.from(new TextEncoder().encode(String(seed)), (byte) => String.fromCharCode(byte)).join("");
  const repeats = (bytes + bytes).indexOf(bytes, 1) < bytes.length;
  return seedrandom(repeats || bytes.length > LONGEST_PLAIN ? `${bytes}\0` : bytes);
}
