import { setUpCopyButtons, setUpThemeButton } from "./buttons.js";
import type { DelegateId } from "./catalog.js";
import { showDelegates } from "./delegate-list.js";
import { byId, create } from "./dom.js";
import { createEditor } from "./editor.js";
import { evaluate } from "./evaluate.js";
import { EXAMPLES } from "./examples.js";
import { FIELD_NAMES, type Field, fromFragment, type State, toFragment } from "./state.js";
import { showOutcome } from "./view.js";

const editors = {
  template: createEditor(byId("template"), "Template", edited),
  properties: createEditor(byId("properties"), "Data", edited),
};
const menu = byId<HTMLSelectElement>("example");
let state: State;

const controlOf = (name: Field): { value: string } =>
  name === "template" || name === "properties" ? editors[name] : byId<HTMLInputElement>(name);

function load(): void {
  state = fromFragment(location.hash);
  for (const name of FIELD_NAMES) controlOf(name).value = state[name];
  showDelegates(state, move);
  void refresh();
}

function edited(): void {
  void refresh();
  menu.value = "";
  history.replaceState(null, "", toFragment(state));
}

async function refresh(): Promise<void> {
  const current: State = {
    ...state,
    ...Object.fromEntries(FIELD_NAMES.map((name) => [name, controlOf(name).value])),
    enabled: new Set(state.order.filter((id) => byId<HTMLInputElement>(id).checked)),
  };
  state = current;
  const outcome = await evaluate(current);
  // While a format's parser was loading, the user may have typed on.
  if (state === current) showOutcome(current, outcome, editors);
}

function move(id: DelegateId, by: number): void {
  const index = state.order.indexOf(id);
  state.order = state.order.toSpliced(index, 1).toSpliced(index + by, 0, id);
  showDelegates(state, move);
  edited();
}

// An example is a link like any other, so the Back button restores what was there.
menu.append(...Object.keys(EXAMPLES).map((name) => create("option", {}, name)));
menu.addEventListener("change", () => {
  if (menu.value) location.hash = String(new URLSearchParams(EXAMPLES[menu.value]));
});
document.querySelector("main")?.addEventListener("input", ({ target }) => {
  if ((target as HTMLElement).matches("input, select")) edited();
});
addEventListener("hashchange", load);
setUpCopyButtons();
setUpThemeButton();
load();
