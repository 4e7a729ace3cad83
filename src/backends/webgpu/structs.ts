/** Fills a WGSL struct of scalars and vec3s by the names of its fields, so its layout is written only once. */

type Value = number | boolean | readonly number[];
export type Fields = Record<string, Value>;

export interface Struct {
  words: number;
  fields: Record<string, { at: number; float: boolean }>;
}

export function structOf(source: string, name: string): Struct {
  const body = source.match(new RegExp(`struct ${name} \\{(.*?)\\n\\}`, "s"))?.[1] ?? "";
  const fields: Struct["fields"] = {};
  let at = 0;
  for (const [, field, type] of body.matchAll(/^\s*(\w+): (\w+),/gm)) {
    const vector = type.startsWith("vec3");
    if (vector) at = roundUp(at, 4);
    fields[field] = { at, float: type === "f32" || type === "vec3f" };
    at += vector ? 3 : 1;
  }
  return { words: roundUp(at, 4), fields };
}

/** Fields that are left out are 0. */
export function pack(struct: Struct, values: Fields): Uint32Array {
  const words = new Uint32Array(struct.words);
  const floats = new Float32Array(words.buffer);
  for (const name in values) {
    const { at, float } = struct.fields[name];
    const value = values[name];
    if (typeof value === "object") (float ? floats : words).set(value, at);
    else (float ? floats : words)[at] = Number(value);
  }
  return words;
}

export function roundUp(count: number, multiple: number): number {
  return Math.ceil(count / multiple) * multiple;
}
