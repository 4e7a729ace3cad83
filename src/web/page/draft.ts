/** A study while it is being edited. It may be wrong in any way, so nothing here takes its form for granted. */

import { isMapping, type Path, valueAt } from "../../model/complaints.ts";

export type Draft = Record<string, unknown>;

/** Undefined removes the key. Mappings on the way are made where they are missing. */
export function setAt(root: object, [key, ...rest]: Path, value: unknown): void {
  if (rest.length > 0) {
    const child = valueAt(root, [key]);
    if (typeof child !== "object" || child === null) Reflect.set(root, key, {});
    setAt(Reflect.get(root, key), rest, value);
  } else if (value === undefined) Reflect.deleteProperty(root, key);
  else Reflect.set(root, key, value);
}

export function mappingAt(study: Draft, path: Path): Draft {
  const value = valueAt(study, path);
  return isMapping(value) ? value : {};
}

export function dimensionOf(study: Draft): number {
  const dim = valueAt(study, ["model", "dim"]) ?? valueAt(study, ["window", "length"]);
  return dim === 1 || dim === 3 ? dim : 2;
}

/** A share of the germs' spacing, as a round number: a size at which a new stage shows. */
export function lengthFor(study: Draft, share: number): number {
  const intensity = Number(valueAt(study, ["model", "intensity"]));
  return Number((share * (intensity > 0 ? intensity : 1) ** (-1 / dimensionOf(study))).toPrecision(1));
}

/** How a value is written in a text field. What cannot be read stays a text, for the study's own checks to explain. */
export interface Notation {
  format(value: unknown): string;
  parse(text: string): unknown;
}

const asText = (value: unknown): string => (typeof value === "string" ? value : JSON.stringify(value));

export const NUMBER: Notation = {
  format: asText,
  parse: (text) => (/^[-+]?[\d.]+(e[-+]?\d+)?$/i.test(text) && Number.isFinite(Number(text)) ? Number(text) : text),
};

/** Without its outer brackets. */
export const LIST: Notation = {
  format: (value) => (Array.isArray(value) ? value.map(asText).join(", ") : asText(value)),
  parse(text) {
    try {
      return JSON.parse(`[${text}]`);
    } catch {
      return text.split(",").map((item) => NUMBER.parse(item.trim()));
    }
  },
};

/** FROM:TO:COUNT as on the command line, or a list. */
export const RANGE: Notation = {
  format: (value) =>
    isMapping(value) ? [value.from, value.to, value.count].map(asText).join(":") : LIST.format(value),
  parse(text) {
    const [from, to, count, ...more] = text.split(":").map((item) => NUMBER.parse(item.trim()));
    if (to === undefined) return LIST.parse(text);
    return count === undefined || more.length > 0 ? text : { from, to, count };
  },
};
