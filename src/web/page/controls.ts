/** Puts the study's controls in the page, and each error beside the control that it is about. */

import type { Path } from "../../model/complaints.ts";
import { byId, make, show } from "./dom.ts";
import type { Draft } from "./draft.ts";
import type { Field, Group } from "./fields.ts";
import { measureGroups } from "./measure-fields.ts";
import { modelGroups } from "./model-fields.ts";
import type { Problem } from "./problem.ts";

function inputOf(field: Field, changed: (reshaped: boolean) => void): HTMLElement {
  const { id } = field;
  if (field.kind === "choice") {
    const options = Object.entries(field.options).map(([value, name]) => new Option(name, value));
    const menu = make("select", { id }, ...options);
    menu.value = field.value;
    menu.onchange = () => {
      field.set(menu.value);
      changed(true);
    };
    return menu;
  }
  const input =
    field.kind === "tick"
      ? make("input", { id, type: "checkbox", checked: field.value })
      : make("input", {
          id,
          value: field.value,
          placeholder: field.placeholder,
          autocomplete: "off",
          spellcheck: false,
        });
  input.onchange = () => {
    if (field.kind === "tick") field.set(input.checked);
    else field.set(input.value.trim());
    changed(field.kind === "tick");
  };
  return input;
}

/** The length of the field's path if the error lies on it or within it, and less if the field is one of several within. */
function closeness({ path }: Field, error: Path): number {
  const shared = Math.min(path.length, error.length);
  if (path.slice(0, shared).some((key, at) => key !== error[at])) return 0;
  return path.length > shared ? shared - 0.5 : shared;
}

export class Controls {
  private fields: Field[] = [];
  private readonly changed: () => void;

  constructor(changed: () => void) {
    this.changed = changed;
  }

  /** The controls then edit `study` in place. What was open or had the focus stays so. */
  show(study: Draft): void {
    const groups = [...modelGroups(study), ...measureGroups(study)];
    const focused = document.activeElement?.id;
    const blocks = groups.map((group) => this.blockOf(group, study));
    byId("controls").replaceChildren(...blocks);
    this.fields = groups.flatMap(({ fields }) => fields);
    if (focused) document.getElementById(focused)?.focus();
  }

  mark(problem?: Problem): void {
    document.getElementById("field-error")?.remove();
    for (const input of byId("controls").querySelectorAll("[aria-invalid]")) {
      input.removeAttribute("aria-invalid");
      input.removeAttribute("aria-describedby");
    }
    const score = (field: Field): number => closeness(field, problem?.path ?? []);
    const [field] = this.fields.filter((one) => score(one) > 0).sort((a, b) => score(b) - score(a));
    show("study-error", problem && !field ? problem.message : "");
    if (!problem || !field) return;
    const input = byId(field.id);
    input.setAttribute("aria-invalid", "true");
    input.setAttribute("aria-describedby", "field-error");
    // It takes a whole row, so it goes after the field's neighbour on the right, if there is one.
    input.closest("details")?.setAttribute("open", "");
    const [own, next] = [input.parentElement, input.parentElement?.nextElementSibling as HTMLElement | null];
    const message = make("p", { id: "field-error", className: "error", role: "alert" }, problem.message);
    (next && next.offsetTop === own?.offsetTop ? next : own)?.after(message);
  }

  private blockOf({ title, folded, note, fields }: Group, study: Draft): HTMLElement {
    const changed = (reshaped: boolean): void => {
      if (reshaped) this.show(study);
      this.changed();
    };
    const rows = fields.map((field) => {
      const className = `field ${field.kind === "tick" ? "tick" : field.label === title ? "lead" : ""}`;
      return make("div", { className }, make("label", { htmlFor: field.id }, field.label), inputOf(field, changed));
    });
    const grid = make(
      "div",
      { className: "fields" },
      ...rows,
      ...(note ? [make("p", { className: "aside" }, note)] : []),
    );
    if (!folded) return make("fieldset", { ariaLabel: title }, grid);
    const id = `group-${title.split(" ")[0]}`;
    const open = document.getElementById(id)?.hasAttribute("open") ?? false;
    return make("details", { id, open }, make("summary", {}, title), grid);
  }
}
