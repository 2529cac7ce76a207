import { currentCase, goToCase, keepCase, linkTo } from "./address.js";
import { setUpCopyButtons, setUpThemeButton } from "./buttons.js";
import type { DelegateId } from "./catalog.js";
import { showDelegates } from "./delegate-list.js";
import { byId, create } from "./dom.js";
import { createEditor } from "./editor.js";
import { evaluate } from "./evaluate.js";
import { EXAMPLES } from "./examples.js";
import { FIELD_NAMES, type Field, fromFragment, impliedBy, type State, toFragment } from "./state.js";
import { SYNTAXES } from "./syntaxes.js";
import { showOutcome } from "./view.js";

const editors = {
  template: createEditor(byId("template"), "Template", edited),
  properties: createEditor(byId("properties"), "Data", edited),
};
const menu = byId<HTMLSelectElement>("example");
const selector = byId<HTMLSelectElement>("syntax");
let state: State;

const controlOf = (name: Field): { value: string } =>
  name === "template" || name === "properties" ? editors[name] : byId<HTMLInputElement>(name);

const fragmentOf = (example: string): string => `#${new URLSearchParams(EXAMPLES[example])}`;

function load(): void {
  show(fromFragment(currentCase() || fragmentOf(Object.keys(EXAMPLES)[0] ?? "")));
  void refresh();
}

function show(next: State): void {
  state = next;
  for (const name of FIELD_NAMES)
    if (controlOf(name).value !== state[name]) controlOf(name).value = state[name];
  showDelegates(state, move);
}

function edited(): void {
  void refresh();
  keepCase(toFragment(state));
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
  selector.value = "";
  edited();
}

menu.append(...Object.keys(EXAMPLES).map((name) => create("option", {}, name)));
menu.addEventListener("change", () => {
  goToCase(fragmentOf(menu.value));
  // A name left standing here would pass for the syntax.
  menu.value = "";
  load();
});
selector.prepend(...Object.entries(SYNTAXES).map(([value, { label }]) => create("option", { value }, label)));
document.querySelector("main")?.addEventListener("input", (event) => {
  const target = event.target as HTMLElement;
  if (target === selector) show({ ...state, syntax: selector.value, ...impliedBy(selector.value) });
  // With other delegates, it is no longer that syntax.
  if (target.matches("#delegates input, #dialect")) selector.value = "";
  if (target.matches("input, select")) edited();
});
addEventListener("popstate", load);
setUpCopyButtons(() => linkTo(toFragment(state)));
setUpThemeButton();
load();
