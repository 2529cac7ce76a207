import { byId, create } from "./dom.js";
import type { Editor } from "./editor.js";
import type { Outcome } from "./evaluate.js";
import type { Problem } from "./problems.js";
import { configOf, INSTALL_LINE, scriptOf } from "./snippets.js";
import { type EditorField, ownOf, type State } from "./state.js";

const FIELD_LABELS = { template: "Template", properties: "Data" };
const MOST_NAMES = 1000;

/** Shows all that follows from a case. */
export function showOutcome(state: State, outcome: Outcome, editors: Record<EditorField, Editor>): void {
  const { result, problems, marks, names, explanation, note } = outcome;
  byId("result").textContent = result;
  byId("explanation").textContent = explanation;
  byId("install").textContent = INSTALL_LINE;
  byId("note").textContent = note;
  byId("script").textContent = scriptOf(state);
  byId("config").textContent = configOf(state);
  byId("names").replaceChildren(...names.slice(0, MOST_NAMES).map((value) => create("option", { value })));
  for (const option of document.querySelectorAll<HTMLElement>("[data-for]"))
    option.hidden = !state.enabled.has(option.dataset.for ?? "");
  byId<HTMLSelectElement>("dialect").disabled = ownOf(state).includes("expander-shell");

  function row({ field, severity, message, from, to, position }: Problem): HTMLElement {
    const place = FIELD_LABELS[field] + (position ? ` ${position.line}:${position.column}` : "");
    const goThere = { type: "button" as const, onclick: () => editors[field].select(from, to) };
    return create(
      "li",
      { className: severity },
      create("button", goThere, create("b", {}, place), " ", message),
    );
  }
  byId("problems").replaceChildren(...problems.map(row));
  for (const field of ["template", "properties"] as const)
    editors[field].annotate(
      marks[field],
      problems.filter((problem) => problem.field === field),
    );
}
