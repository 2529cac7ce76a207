import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { setDiagnostics } from "@codemirror/lint";
import { StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  hoverTooltip,
  keymap,
  lineNumbers,
  type Tooltip,
} from "@codemirror/view";
import { create } from "./dom.js";
import type { Mark } from "./marks.js";
import type { Problem } from "./problems.js";

/** A text field that highlights placeholders and underlines problems. */
export interface Editor {
  value: string;
  annotate(marks: Mark[], problems: Problem[]): void;
  select(from: number, to: number): void;
}

const setMarks = StateEffect.define<Mark[]>();

const toDecoration = ({ from, to, describe }: Mark) =>
  Decoration.mark({ class: "placeholder", describe }).range(from, to);

/** The marks move with the text until the next ones arrive. */
const marksField = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(decorations, { changes, effects }) {
    const marks = effects.find((effect) => effect.is(setMarks))?.value;
    return marks ? Decoration.set(marks.map(toDecoration), true) : decorations.map(changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});

/** Describes the innermost placeholder under the pointer. */
function tooltipAt({ state }: EditorView, position: number, side: number): Tooltip | null {
  const character = side < 0 ? position - 1 : position;
  const around: Mark[] = [];
  state.field(marksField).between(position, position, (from, to, { spec }) => {
    if (from <= character && character < to) around.push({ from, to, describe: spec.describe });
  });
  const [mark] = around.sort((one, other) => one.to - one.from - (other.to - other.from));
  if (!mark) return null;
  return {
    pos: mark.from,
    end: mark.to,
    above: true,
    create: () => ({ dom: create("pre", { role: "tooltip" }, mark.describe()) }),
  };
}

export function createEditor(parent: HTMLElement, label: string, onEdit: () => void): Editor {
  const view = new EditorView({
    parent,
    extensions: [
      lineNumbers(),
      history(),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      marksField,
      hoverTooltip(tooltipAt, { hideOnChange: true }),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": label }),
      EditorView.updateListener.of(({ docChanged, transactions }) => {
        if (docChanged && !transactions.some((it) => it.isUserEvent("load"))) onEdit();
      }),
    ],
  });
  return {
    get value() {
      return view.state.doc.toString();
    },
    set value(text) {
      view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: text }, userEvent: "load" });
    },
    annotate(marks, problems) {
      view.dispatch({ effects: setMarks.of(marks) }, setDiagnostics(view.state, problems));
    },
    select(anchor, head) {
      view.dispatch({ selection: { anchor, head }, scrollIntoView: true });
      view.focus();
    },
  };
}
