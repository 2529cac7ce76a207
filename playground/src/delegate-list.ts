import { CATALOG, type DelegateId } from "./catalog.js";
import { byId, create } from "./dom.js";
import { ownOf, type State } from "./state.js";

/** Lists the delegates, each with a switch and the buttons that move it. Those of the syntax are fixed, and come first. */
export function showDelegates(state: State, move: (id: DelegateId, by: number) => void): void {
  const { order, enabled } = state;
  const fixed = ownOf(state).length;
  const focused = document.activeElement?.id;
  const rows = order.map((id, index) => {
    const button = (direction: string, arrow: string, by: number): HTMLElement => {
      const canMove = Math.min(index, index + by) >= fixed && index + by < order.length;
      const labels = {
        id: `${direction}-${id}`,
        ariaLabel: `Move ${id} ${direction}`,
        ariaDisabled: String(!canMove),
      };
      return create("button", { ...labels, type: "button", onclick: () => canMove && move(id, by) }, arrow);
    };
    const box = create("input", { id, type: "checkbox", checked: enabled.has(id), disabled: index < fixed });
    const label = create("label", {}, box, ` ${id}`, create("code", {}, CATALOG[id].sample));
    return create("li", {}, label, button("up", "↑", -1), button("down", "↓", 1));
  });
  byId("delegates").replaceChildren(...rows);
  if (focused) byId(focused)?.focus();
}
