import { CATALOG, type DelegateId } from "./catalog.js";
import type { Outcome, Problem } from "./evaluate.js";
import { chosen, type State } from "./state.js";

export const byId = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;

/** Children that are strings become text nodes, so a user's text never turns into markup. */
function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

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

export function showOutcome(state: State, { result, problems, names, explanation }: Outcome): void {
  const packages = chosen(state).map((id) => `@propertyhelper/${id}`);
  const entries = packages.map((name) =>
    JSON.stringify(name.endsWith("delimited") ? [name, { open: state.open, close: state.close }] : name),
  );
  byId("result").textContent = result;
  byId("explanation").textContent = explanation;
  byId("install").textContent = ["npm install @propertyhelper/core", ...packages].join(" ");
  byId("config").textContent =
    `{\n  "delegates": [${entries.map((entry) => `\n    ${entry}`).join(",")}\n  ]\n}`;
  byId("names").replaceChildren(...names.slice(0, 1000).map((value) => create("option", { value })));

  const sections = (["template", "properties"] as const).flatMap((field) => {
    const own = problems.filter((problem) => problem.field === field).sort((a, b) => a.start - b.start);
    byId(field).ariaInvalid = String(own.length > 0);
    const messages = create("ul", {}, ...own.map(({ message }) => create("li", {}, message)));
    return own.length
      ? [create("h2", {}, `Problems in the ${field}`), marked(state[field], own), messages]
      : [];
  });
  byId("problems").replaceChildren(...sections);
}

function marked(text: string, problems: Problem[]): HTMLElement {
  const copy = create("pre", {});
  let copied = 0;
  for (const { start, end, message } of problems) {
    if (start < copied || end <= start) continue;
    copy.append(text.slice(copied, start), create("mark", { title: message }, text.slice(start, end)));
    copied = end;
  }
  copy.append(text.slice(copied));
  return copy;
}
