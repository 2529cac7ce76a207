import { create } from "./dom.js";
import { EXAMPLES } from "./examples.js";

/** The menu of examples. It keeps its place, so that the arrow keys go on from there. */
export interface ExampleMenu {
  showCase(fragment: string): void;
  showEdited(): void;
}

const FRAGMENTS = Object.values(EXAMPLES).map((params) => `#${new URLSearchParams(params)}`);

/** The case that the page opens on. */
export const FIRST_EXAMPLE = FRAGMENTS[0] ?? "";

/** Whether a case is an example as it comes. */
export const isExample = (fragment: string): boolean => FRAGMENTS.includes(fragment);

export function createExampleMenu(
  menu: HTMLSelectElement,
  onChoose: (fragment: string) => void,
): ExampleMenu {
  const options = Object.keys(EXAMPLES).map((name) => create("option", {}, name));
  /** Stands for a case that is no example. It cannot be chosen. */
  const own = create("option", { value: "", disabled: true });
  menu.append(own, ...options);
  menu.addEventListener("change", () => onChoose(FRAGMENTS[options.findIndex((it) => it.selected)] ?? ""));
  return {
    showCase(fragment) {
      own.replaceChildren("Examples…");
      menu.prepend(own);
      (options[FRAGMENTS.indexOf(fragment)] ?? own).selected = true;
    },
    showEdited() {
      const example = options.find((it) => it.selected);
      if (!example) return;
      own.replaceChildren(`${example.text} (edited)`);
      example.after(own);
      own.selected = true;
    },
  };
}
