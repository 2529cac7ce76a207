import type { DataType, Resource, TaskContext } from "./task.js";
import type { TaskElement } from "./task-element.js";

/** How Ant prints a resource. */
export const textOf = (resource: Resource): string => ("path" in resource ? resource.path : resource.text);

/** A data type as a value: what `getReference` gives. It belongs to the task that asked for it, which gets the doubts. */
export class Reference {
  readonly type: DataType;
  readonly #context: TaskContext;

  constructor(type: DataType, context: TaskContext) {
    this.type = type;
    this.#context = context;
  }

  /** Its files, as absolute paths. */
  list(): string[] {
    return this.type.resources(this.#context).map(textOf);
  }

  toString(): string {
    return this.type.text(this.#context);
  }
}

/** Makes an element a reference, if it has an `id`. */
export function register(element: TaskElement, context: TaskContext): void {
  const id = element.get("id");
  if (id !== undefined) context.helper.addReference(id, new Reference(context.typeOf(element), context));
}
