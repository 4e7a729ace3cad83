/** Messages between Node and the page, as text. Every number comes through exactly, which plain JSON does not promise. */

const ARRAYS = { Float64Array, Float32Array, Uint32Array, Int32Array, Uint8Array };
const TAG = "$wire";
/** Arguments of one call, well below any engine's limit. */
const CHUNK = 2 ** 13;

function base64Of({ buffer, byteOffset, byteLength }: ArrayBufferView): string {
  const bytes = new Uint8Array(buffer, byteOffset, byteLength);
  let text = "";
  for (let at = 0; at < byteLength; at += CHUNK) text += String.fromCharCode(...bytes.subarray(at, at + CHUNK));
  return btoa(text);
}

function bufferOf(base64: string): ArrayBuffer {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes.buffer;
}

/** Takes plain data and typed arrays. JSON itself keeps every finite number but −0. */
export function encode(message: unknown): string {
  return JSON.stringify(message, (_, value: unknown) => {
    if (ArrayBuffer.isView(value)) return { [TAG]: value.constructor.name, text: base64Of(value) };
    if (Object.is(value, -0)) return { [TAG]: "number", text: "-0" };
    return typeof value === "number" && !Number.isFinite(value) ? { [TAG]: "number", text: String(value) } : value;
  });
}

export function decode<T>(text: string): T {
  return JSON.parse(text, (_, value) => {
    const kind: keyof typeof ARRAYS | "number" | undefined = value?.[TAG];
    if (!kind) return value;
    return kind === "number" ? Number(value.text) : new ARRAYS[kind](bufferOf(value.text));
  });
}
