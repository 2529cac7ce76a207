import { PropertyError, type PropertyHelper } from "@propertyhelper/core";
import { configure } from "./configure.js";
import type { Configured } from "./configured.js";
import type { Place } from "./place.js";
import { skip } from "./skip.js";
import type { TaskFunction } from "./tasks/table.js";

/** An element with its references expanded. */
export interface TaskElement extends Place {
  name: string;
  /** An attribute that is one reference has that value itself, such as the object of `${ant.refid:id}`. */
  attributes: Record<string, unknown>;
  text: string;
  children: TaskElement[];
}

/** What a task can reach. */
export interface TaskContext {
  /** The properties and references of the project that the task runs in. */
  helper: PropertyHelper;
  basedir: string;
  echo(text: string): void;
}

/** A task of your own. */
export interface Task {
  name: string;
  /** The XML namespace of its element. By default Ant's own. */
  namespace?: string;
  run(element: TaskElement, context: TaskContext): void | Promise<void>;
}

/** Fits a user's task into the table. */
export function adapt(task: Task): TaskFunction {
  if (typeof task?.name !== "string" || typeof task.run !== "function") {
    throw new PropertyError("USAGE", `the task "${task?.name ?? ""}" needs a name and a run method`);
  }
  return async (element, project) => {
    if (project.build.phantom) return skip(element, project);
    const { helper, basedir, build } = project;
    const configured = toTaskElement(await configure(element, project));
    try {
      await task.run(configured, { helper, basedir, echo: (text) => build.echo(text, element) });
    } catch (cause) {
      if (cause instanceof PropertyError) throw cause;
      const message = cause instanceof Error ? cause.message : String(cause);
      throw new PropertyError("DELEGATE", `<${task.name}> failed (${message})`, {
        delegate: task.name,
        cause,
      });
    }
  };
}

function toTaskElement(node: Configured): TaskElement {
  const { name, file, line, attributes } = node.element;
  const values = [...attributes.keys()].map((key) => [key, node.values.get(key.toLowerCase())]);
  return {
    name,
    file,
    line,
    attributes: Object.fromEntries(values),
    text: node.text,
    children: node.children.map(toTaskElement),
  };
}
