/** Study files. JSON is read as the subset of YAML that it is, so both get line numbers and the same checks. */

import {
  Document,
  isAlias,
  isCollection,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  visit,
  type YAMLError,
} from "yaml";
import { type Path, quote, StudyError } from "../model/complaints.ts";
import { InputError } from "../model/errors.ts";
import { LIMITS } from "../model/limits.ts";
import { isResult, studyOf } from "../model/stored.ts";
import { decodeText } from "./text.ts";

interface StudyFile {
  /** What the file holds, not yet checked. */
  study: unknown;
  /** Adds the file and line to an error about this study. Any other error is returned as it is. */
  locate(error: unknown): unknown;
}

type Refuse = (offset: number | undefined, message: string) => InputError;

/** The parser's own checks on these take quadratic time, or overflow the stack. */
function checkStructure(document: Document, refuse: Refuse): void {
  const anchors = new Map<string, unknown>();
  let aliases = 0;
  visit(document, {
    Node(_, node, ancestors) {
      const at = node.range?.[0];
      if (ancestors.filter(isCollection).length > LIMITS.nesting) throw refuse(at, tooDeep());
      if (isAlias(node)) {
        const source = anchors.get(node.source);
        if (!source) throw refuse(at, `the alias *${node.source} has no anchor &${node.source} before it`);
        if (ancestors.some((ancestor) => ancestor === source))
          throw refuse(at, `the alias *${node.source} refers to itself`);
        if (++aliases > LIMITS.aliases) throw refuse(at, tooManyAliases());
      } else if (node.anchor) anchors.set(node.anchor, node);
      const seen = new Set<string>();
      for (const { key } of isMap(node) ? node.items : []) {
        if (!isScalar(key)) throw refuse(at, "a key must be a plain word");
        if (seen.has(String(key)))
          throw refuse(key.range?.[0], `the key ${quote(String(key))} appears twice; keep one`);
        seen.add(String(key));
      }
    },
  });
}

function tooDeep(): string {
  return `lists and mappings are nested over ${LIMITS.nesting} deep, which is the limit`;
}

function tooManyAliases(): string {
  return `aliases are used over ${LIMITS.aliases} times, which is the limit`;
}

/** Common slips, known by their line, for which the parser's own words would not help. */
const SLIPS: [RegExp, string][] = [
  [/^\s*```/, "Remove the Markdown fence"],
  [/^\s*\/[/*]/, "A comment starts with #"],
];

function syntaxMessage({ code, message }: YAMLError, line: string): string {
  if (code === "RESOURCE_EXHAUSTION") return tooDeep();
  if (code === "MULTIPLE_DOCS")
    return "a second document starts here, and a file holds one study. Use sweep to run several";
  const slip = SLIPS.find(([pattern]) => pattern.test(line))?.[1];
  const cause = code === "TAB_AS_INDENT" ? "Indent with spaces, not tabs" : (slip ?? message.slice(0, 200));
  return `this is not valid YAML or JSON${line.trim() && `, near ${quote(line.trim())}`}. ${cause}`;
}

/** The offset of the deepest part of the path that is in the file. */
function offsetOf(document: Document, path: Path): number | undefined {
  let node: unknown = document.contents;
  let offset: number | undefined;
  for (const step of path) {
    if (isAlias(node)) node = node.resolve(document);
    const pair = isMap(node) ? node.items.find(({ key }) => String(key) === String(step)) : undefined;
    node = isSeq(node) ? node.items[Number(step)] : pair?.value;
    const mark = pair?.key ?? node;
    if (!isNode(mark)) break;
    offset = mark.range?.[0];
  }
  return offset;
}

function documentOf(text: string, lineCounter: LineCounter, refuse: Refuse): Document {
  try {
    return parseDocument(text, { lineCounter, merge: true, uniqueKeys: false, prettyErrors: false, logLevel: "error" });
  } catch (error) {
    throw error instanceof RangeError ? refuse(undefined, tooDeep()) : error;
  }
}

function contentsOf(document: Document, refuse: Refuse): unknown {
  try {
    return document.toJS({ maxAliasCount: LIMITS.aliases });
  } catch (error) {
    throw refuse(undefined, error instanceof ReferenceError ? tooManyAliases() : (error as Error).message);
  }
}

export function startsAsResult(text: string): boolean {
  return /^\s*\{\s*"formatVersion"\s*:/.test(text);
}

/** A result may be far too large for the YAML parser. */
function decodeResult(text: string, name: string): StudyFile {
  const locate = (error: unknown): unknown =>
    error instanceof StudyError ? new InputError(`${name}: ${error.message}`) : error;
  try {
    return { study: studyOf(JSON.parse(text)), locate };
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw locate(error);
    throw new InputError(`${name} starts as a result, but is cut short or damaged. Restore it, or take its study file`);
  }
}

/** A stored result serves too: it stands for the study that it records. */
export function decodeStudy(bytes: Uint8Array, name: string): StudyFile {
  const written = decodeText(bytes, name);
  if (startsAsResult(written)) return decodeResult(written, name);
  // Text copied from a web page or a PDF is often indented with no-break spaces.
  const text = written.replaceAll("\u00a0", " ");
  const lineCounter = new LineCounter();
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line;
  const refuse: Refuse = (offset, message) =>
    new InputError(`${name}${offset === undefined ? "" : `:${lineAt(offset)}`}: ${message}`);
  const document = documentOf(text, lineCounter, refuse);
  const [flaw] = [...document.errors, ...document.warnings];
  if (flaw) throw refuse(flaw.pos[0], syntaxMessage(flaw, text.split("\n")[lineAt(flaw.pos[0]) - 1] ?? ""));
  checkStructure(document, refuse);
  const contents = contentsOf(document, refuse);
  const root = isResult(contents) ? ["study"] : [];
  return {
    study: studyOf(contents),
    locate: (error) =>
      error instanceof StudyError ? refuse(offsetOf(document, [...root, ...error.path]), error.message) : error,
  };
}

/** A study as YAML, with each list of numbers on one line. */
export function encodeStudy(study: object): string {
  const document = new Document(study, { aliasDuplicateObjects: false });
  visit(document, {
    Seq(_, list) {
      list.flow = list.items.every(isScalar);
    },
  });
  return document.toString({ flowCollectionPadding: false, lineWidth: 0 });
}
