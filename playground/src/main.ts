import { currentCase, goToCase, keepCase, linkTo } from "./address.js";
import { setUpCopyButtons, setUpThemeButton } from "./buttons.js";
import type { DelegateId } from "./catalog.js";
import { showDelegates } from "./delegate-list.js";
import { byId, create } from "./dom.js";
import { createEditor } from "./editor.js";
import { evaluate, failed } from "./evaluate.js";
import { createExampleMenu, FIRST_EXAMPLE, isExample } from "./example-menu.js";
import { chooseSyntax, FIELD_NAMES, type Field, fromFragment, type State, toFragment } from "./state.js";
import { SYNTAXES } from "./syntaxes.js";
import { showOutcome } from "./view.js";

const editors = {
  template: createEditor(byId("template"), "Template", edited),
  properties: createEditor(byId("properties"), "Data", edited),
};
const menu = createExampleMenu(byId("example"), (fragment) => {
  const hadEdits = !isExample(currentCase() || FIRST_EXAMPLE) || !editsNotice.hidden;
  goToCase(fragment);
  load();
  editsNotice.hidden = !hadEdits;
});
const notice = byId("link-notice");
const editsNotice = byId("edits-notice");
const selector = byId<HTMLSelectElement>("syntax");
let state: State;

const controlOf = (name: Field): { value: string } =>
  name === "template" || name === "properties" ? editors[name] : byId<HTMLInputElement>(name);

function load(): void {
  const fragment = currentCase() || FIRST_EXAMPLE;
  menu.showCase(fragment);
  notice.hidden = editsNotice.hidden = true;
  show(fromFragment(fragment));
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
  menu.showEdited();
  notice.hidden = editsNotice.hidden = true;
}

async function refresh(): Promise<void> {
  const current: State = {
    ...state,
    ...Object.fromEntries(FIELD_NAMES.map((name) => [name, controlOf(name).value])),
    enabled: new Set(state.order.filter((id) => byId<HTMLInputElement>(id).checked)),
  };
  state = current;
  const outcome = await evaluate(current).catch(failed);
  // While a format's parser was loading, the user may have typed on.
  if (state === current) showOutcome(current, outcome, editors);
}

function move(id: DelegateId, by: number): void {
  const index = state.order.indexOf(id);
  state.order = state.order.toSpliced(index, 1).toSpliced(index + by, 0, id);
  showDelegates(state, move);
  edited();
}

selector.prepend(...Object.entries(SYNTAXES).map(([value, { label }]) => create("option", { value }, label)));
document.querySelector("main")?.addEventListener("input", (event) => {
  const target = event.target as HTMLElement;
  if (target === selector) show(chooseSyntax(state, selector.value));
  if (target.matches("input, select")) edited();
});
addEventListener("popstate", load);
setUpCopyButtons(() => {
  notice.hidden = false;
  return linkTo(toFragment(state));
});
setUpThemeButton();
load();
