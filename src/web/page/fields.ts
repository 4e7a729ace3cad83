/** The kinds of control, as plain descriptions. `controls.ts` puts them in the page. */

import { type Path, valueAt } from "../../model/complaints.ts";
import { type Draft, type Notation, setAt } from "./draft.ts";

export type Field = {
  /** Unique in the page. */
  id: string;
  label: string;
  /** The part of the study whose errors are shown beside it. */
  path: Path;
} & (
  | { kind: "text"; value: string; placeholder: string; set(text: string): void }
  | { kind: "choice"; value: string; options: Record<string, string>; set(option: string): void }
  | { kind: "tick"; value: boolean; set(ticked: boolean): void }
);

export interface Group {
  title: string;
  /** Shown only once it is opened. */
  folded?: boolean;
  note?: string;
  fields: Field[];
}

/** An empty field leaves the key out. */
export function textField(
  study: Draft,
  path: Path,
  label: string,
  notation: Notation,
  placeholder = "",
): Field & { kind: "text" } {
  const value = valueAt(study, path);
  return {
    kind: "text",
    id: path.join("-"),
    label,
    path,
    placeholder,
    value: value === undefined ? "" : notation.format(value),
    set: (text) => setAt(study, path, text === "" ? undefined : notation.parse(text)),
  };
}

/** A value that is not among the options, as one from the study file may be, is listed too. */
export function choiceField(
  path: Path,
  label: string,
  value: string,
  options: Record<string, string>,
  set: (option: string) => void,
): Field {
  const listed = Object.hasOwn(options, value) ? options : { ...options, [value]: value };
  return { kind: "choice", id: `${path.join("-")}-choice`, label, path, value, options: listed, set };
}

/** A key whose value is one of a few words. The first is its default. */
export function wordField(study: Draft, path: Path, label: string, options: Record<string, string>): Field {
  const value = String(valueAt(study, path) ?? Object.keys(options)[0]);
  return choiceField(path, label, value, options, (option) => setAt(study, path, option));
}
