import { byId, create } from "./dom.js";
import type { Editor } from "./editor.js";
import type { Outcome } from "./evaluate.js";
import type { Problem } from "./problems.js";
import { configOf, INSTALL_LINE, scriptOf } from "./snippets.js";
import type { EditorField, State } from "./state.js";
import { SYNTAXES } from "./syntaxes.js";

const FIELD_LABELS = { template: "Template", properties: "Data" };
const MOST_NAMES = 1000;

/** Shows all that follows from a case. */
export function showOutcome(state: State, outcome: Outcome, editors: Record<EditorField, Editor>): void {
  const { result, problems, marks, names, explanation } = outcome;
  byId("result").textContent = result;
  byId("explanation").textContent = explanation;
  byId("install").textContent = INSTALL_LINE;
  byId("note").textContent = SYNTAXES[state.syntax]?.note ?? "";
  byId("script").textContent = scriptOf(state);
  byId("config").textContent = configOf(state);
  byId("names").replaceChildren(...names.slice(0, MOST_NAMES).map((value) => create("option", { value })));
  for (const option of document.querySelectorAll<HTMLElement>("[data-for]"))
    option.hidden = !state.enabled.has(option.dataset.for ?? "");

  function row({ field, severity, message, from, to }: Problem): HTMLElement {
    const goThere = { type: "button" as const, onclick: () => editors[field].select(from, to) };
    return create(
      "li",
      { className: severity },
      create("button", goThere, create("b", {}, FIELD_LABELS[field]), " ", message),
    );
  }
  byId("problems").replaceChildren(...problems.map(row));
  for (const field of ["template", "properties"] as const)
    editors[field].annotate(
      marks[field],
      problems.filter((problem) => problem.field === field),
    );
}
