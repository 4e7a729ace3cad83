/** Bytes to text, for every text file that users bring. */

import { InputError } from "../model/errors.ts";

function markedEncoding([a, b]: Uint8Array): string | undefined {
  if (a === 0xff && b === 0xfe) return "utf-16le";
  return a === 0xfe && b === 0xff ? "utf-16be" : undefined;
}

/** UTF-16 without a mark: digits and Latin letters leave every other byte zero. */
function unmarkedEncoding(bytes: Uint8Array): string | undefined {
  const head = bytes.subarray(0, 4096);
  const zeros = [0, 0];
  for (const [i, byte] of head.entries()) if (byte === 0) zeros[i % 2]++;
  if (Math.max(...zeros) <= head.length / 4) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

function decode(bytes: Uint8Array, name: string): string {
  const wide = markedEncoding(bytes) ?? unmarkedEncoding(bytes);
  try {
    return new TextDecoder(wide ?? "utf-8", { fatal: true }).decode(bytes);
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    if (wide)
      throw new InputError(`${name} starts as UTF-16 text, but is damaged or cut short. Save it again as UTF-8`);
    const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    return new TextDecoder("windows-1252").decode(bytes.subarray(marked ? 3 : 0));
  }
}

/**
 * Reads UTF-8 and UTF-16, with or without a byte-order mark, and anything else as Windows-1252. The legacy code pages
 * agree on digits, signs and English letters, so a wrong guess can change only other letters. Lines end in "\n".
 */
export function decodeText(bytes: Uint8Array, name: string): string {
  const text = decode(bytes, name);
  if (text.includes("\0"))
    throw new InputError(`${name} is not text in UTF-8 or UTF-16: it holds zero bytes. Save it as plain text`);
  // Old DOS programs end a file with Ctrl-Z.
  const body = text.endsWith("\x1a") ? text.slice(0, -1) : text;
  return body.includes("\r") ? body.replace(/\r\n?/g, "\n") : body;
}
