import { CATALOG, type DelegateId } from "./catalog.js";
import { byId, create } from "./dom.js";
import type { State } from "./state.js";

/** Lists the delegates, each with a switch and the buttons that move it. */
export function showDelegates({ order, enabled }: State, move: (id: DelegateId, by: number) => void): void {
  const focused = document.activeElement?.id;
  const rows = order.map((id, index) => {
    const button = (direction: string, arrow: string, by: number): HTMLElement => {
      const labels = {
        id: `${direction}-${id}`,
        ariaLabel: `Move ${id} ${direction}`,
        ariaDisabled: String(!order[index + by]),
      };
      return create(
        "button",
        { ...labels, type: "button", onclick: () => order[index + by] && move(id, by) },
        arrow,
      );
    };
    const box = create("input", { id, type: "checkbox", checked: enabled.has(id) });
    const label = create("label", {}, box, ` ${id}`, create("code", {}, CATALOG[id].sample));
    return create("li", {}, label, button("up", "↑", -1), button("down", "↓", 1));
  });
  byId("delegates").replaceChildren(...rows);
  if (focused) byId(focused)?.focus();
}
