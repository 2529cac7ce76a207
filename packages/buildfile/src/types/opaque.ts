import { fail, uncertainty } from "../api/place.js";
import type { DataType, TaskContext } from "../api/task.js";
import type { TaskElement } from "../api/task-element.js";

/** The types whose files may lie anywhere in the project. */
const ANYWHERE = /^(files|mappedresources|resourcelist)$/;

/** Stands for a type that is not evaluated. It says nothing until it is asked, and then casts doubt. */
export function opaque(element: TaskElement): DataType {
  function unknown<T>(context: TaskContext, placeholder: T): T {
    context.suspect(uncertainty(element, "is not evaluated"));
    return placeholder;
  }
  return {
    element,
    resources: (context) => unknown(context, []),
    text: (context) => unknown(context, `\${toString:${element.get("id") ?? ""}}`),
    roots: (context) => [
      ...["dir", "file", "basedir"].flatMap((attribute) => element.path(attribute) ?? []),
      ...(element.get("basedirs")?.split(",") ?? []).map((it) => element.resolve(it.trim())),
      ...(ANYWHERE.test(element.kind) ? [context.basedir] : []),
      ...element.children.flatMap((child) => context.typeOf(child).roots(context)),
    ],
  };
}

/** Follows a `refid` when it is asked to, as the id may be defined later, or in a circle. */
export function following(
  element: TaskElement,
): <T>(context: TaskContext, use: (target: DataType) => T) => T {
  let isOpen = false;
  return (context, use) => {
    if (isOpen)
      fail(
        element,
        `The build has a circular reference: "${element.get("refid")}" holds itself. Remove the refid that closes the circle.`,
        "CIRCULAR",
      );
    context.spend(0, 1);
    isOpen = true;
    try {
      return use(context.referenced(element));
    } finally {
      isOpen = false;
    }
  };
}

/** The type that an element's `refid` names. */
export function referred(element: TaskElement): DataType {
  const follow = following(element);
  return {
    element,
    resources: (context) => follow(context, (target) => target.resources(context)),
    text: (context) => follow(context, (target) => target.text(context)),
    roots: (context) => follow(context, (target) => target.roots(context)),
    selection: (context) => follow(context, (target) => target.selection?.(context)),
  };
}
