import type { DelegateId } from "./catalog.js";
import { evaluate } from "./evaluate.js";
import { FIELD_NAMES, fromFragment, type State, toFragment } from "./state.js";
import { byId, showDelegates, showOutcome } from "./view.js";

let state: State;

function load(): void {
  state = fromFragment(location.hash);
  for (const name of FIELD_NAMES) byId<HTMLInputElement>(name).value = state[name];
  showDelegates(state, move);
  showOutcome(state, evaluate(state));
}

function update(): void {
  for (const name of FIELD_NAMES) state[name] = byId<HTMLInputElement>(name).value;
  state.enabled = new Set(state.order.filter((id) => byId<HTMLInputElement>(id).checked));
  showOutcome(state, evaluate(state));
  history.replaceState(null, "", toFragment(state));
}

function move(id: DelegateId, by: number): void {
  const index = state.order.indexOf(id);
  state.order = state.order.toSpliced(index, 1).toSpliced(index + by, 0, id);
  showDelegates(state, move);
  update();
}

addEventListener("input", update);
addEventListener("submit", (event) => event.preventDefault());
addEventListener("hashchange", load);
load();
