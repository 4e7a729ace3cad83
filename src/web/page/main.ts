/** The page: one study, which the controls, the study file and the address all show. See docs/web-page.md. */

import examples from "embedded:examples";
import { decodeStudy, encodeStudy } from "../../io/study-file.ts";
import { isMapping } from "../../model/complaints.ts";
import { InputError } from "../../model/errors.ts";
import { hashOf, linkOf } from "./address.ts";
import { Controls } from "./controls.ts";
import { byId, download, show } from "./dom.ts";
import type { Draft } from "./draft.ts";
import { type Problem, problemOf } from "./problem.ts";
import { Results } from "./results.ts";
import type { RunOrder } from "./run-worker.ts";
import { Viewer } from "./viewer.ts";

const FIRST_EXAMPLE = "matern-cluster";
/** That one is a target for `invert`, not a study to run. */
const LEFT_OUT = "inversion";

const exampleMenu = byId<HTMLSelectElement>("example");
const backendMenu = byId<HTMLSelectElement>("backend");
const editor = byId<HTMLTextAreaElement>("text");

const controls = new Controls(() => {
  editor.value = encodeStudy(study);
  announce();
});
const results = new Results(markProblem);
const viewer = new Viewer((problem) => {
  markProblem(problem);
  if (problem) results.clear("The study has an error: see the message beside its field.");
});
let study: Draft = {};

function markProblem(problem?: Problem): void {
  controls.mark(problem);
  show("text-error", problem?.message ?? "");
}

function writeAddress(): void {
  history.replaceState(null, "", hashOf({ study, backend: backendMenu.value }));
}

/** Tells everything but the controls and the editor of a new study. */
function announce(example = ""): void {
  exampleMenu.value = example;
  editor.ariaInvalid = null;
  show("example-about", example && examples[example].split("\n")[0].replace(/^# /, ""));
  writeAddress();
  results.clear("Press Run to simulate this study.");
  viewer.show(study);
}

function adopt(next: Draft, text: string, example?: string): void {
  study = next;
  editor.value = text;
  controls.show(study);
  announce(example);
}

function studyIn(text: string): Draft {
  const { study: read } = decodeStudy(new TextEncoder().encode(text), "study.yaml");
  if (isMapping(read)) return read;
  throw new InputError("A study is a mapping with the keys model and window. Pick an example to see one.");
}

/** False if the text is no study, which is then said beside it. */
function adoptEditor(): boolean {
  try {
    const read = studyIn(editor.value);
    if (editor.ariaInvalid || JSON.stringify(read) !== JSON.stringify(study)) adopt(read, editor.value);
    return true;
  } catch (error) {
    editor.ariaInvalid = "true";
    byId<HTMLDetailsElement>("file").open = true;
    show("text-error", problemOf(error).message);
    return false;
  }
}

function run(): void {
  if (adoptEditor()) results.run({ study, backend: backendMenu.value as RunOrder["backend"] });
  else results.clear("The study file has an error.");
}

function adoptExample(name: string): void {
  adopt(studyIn(examples[name]), examples[name], name);
}

/** A broken link stays in the address bar, and nothing runs in its place. */
function openAddress(): void {
  const { hash } = location;
  try {
    const link = linkOf(hash);
    backendMenu.value = link?.backend ?? "";
    backendMenu.value ||= "auto";
    if (link) adopt(link.study, encodeStudy(link.study));
    else adoptExample(FIRST_EXAMPLE);
    run();
  } catch (error) {
    adoptExample(FIRST_EXAMPLE);
    history.replaceState(null, "", hash);
    results.clear(`${problemOf(error).message} An example is shown instead.`);
  }
}

const names = Object.keys(examples).filter((name) => name !== LEFT_OUT);
exampleMenu.append(Object.assign(new Option("your own study", ""), { disabled: true }));
exampleMenu.append(...names.map((name) => new Option(name.replaceAll("-", " "), name)));
exampleMenu.onchange = () => {
  adoptExample(exampleMenu.value);
  run();
};
backendMenu.onchange = writeAddress;
editor.onchange = adoptEditor;
byId("study").onsubmit = (event) => {
  event.preventDefault();
  run();
};
byId("save-study").onclick = () => download("study.yaml", "application/yaml", editor.value);
addEventListener("hashchange", openAddress);
openAddress();
