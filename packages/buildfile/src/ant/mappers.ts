import { basename, sep } from "node:path";
import { javaPattern } from "@propertyhelper/evaluator-conditions";
import { uncertainty } from "../api/place.js";
import type { TaskContext } from "../api/task.js";
import type { TaskElement } from "../api/task-element.js";

/** Sends names through mappers, one after the other. */
export function mapNames(mappers: readonly TaskElement[], names: string[], context: TaskContext): string[] {
  return mappers.reduce((mapped, mapper) => apply(mapper, mapped, context), names);
}

function apply(mapper: TaskElement, names: string[], context: TaskContext): string[] {
  const type = mapper.get("type") ?? mapper.kind.slice(0, -"mapper".length);
  context.suspect(mapper.beyond("type from to", "*"));
  if (type === "chained" || (type === "" && mapper.children.length === 1))
    return mapNames(mapper.children, names, context);
  if (type === "flatten") return names.map((name) => basename(name));
  if (type === "merge") return names.map(() => mapper.need("to"));
  if (type === "glob") return names.flatMap((name) => glob(name, mapper, (middle) => middle));
  if (type === "package")
    return names.flatMap((name) => glob(name, mapper, (middle) => middle.replaceAll(sep, ".")));
  const pattern = type === "regexp" ? javaPattern(mapper.need("from"), "", context) : undefined;
  if (pattern) return names.flatMap((name) => select(pattern.groups(name), mapper.need("to"), context));
  if (type !== "identity") context.suspect(uncertainty(mapper, "is not evaluated"));
  return names;
}

/** Only the last `*` of each pattern is special. */
function glob(name: string, mapper: TaskElement, change: (middle: string) => string): string[] {
  const split = (pattern: string): [string, string | undefined] => {
    const star = pattern.lastIndexOf("*");
    return star < 0 ? [pattern, undefined] : [pattern.slice(0, star), pattern.slice(star + 1)];
  };
  const [[head, tail], [newHead, newTail]] = [split(mapper.need("from")), split(mapper.need("to"))];
  const rest = name.slice(head.length);
  if (!name.startsWith(head) || !(tail === undefined ? rest === "" : rest.endsWith(tail))) return [];
  return [
    newTail === undefined
      ? newHead
      : newHead + change(rest.slice(0, rest.length - (tail?.length ?? 0))) + newTail,
  ];
}

function select(groups: string[] | undefined, template: string, context: TaskContext): string[] {
  if (!groups) return [];
  const selected = template.replace(/\\(.)/gs, (_, next: string) => {
    const piece = /\d/.test(next) ? (groups[Number(next)] ?? "") : next;
    context.spend(piece.length);
    return piece;
  });
  return [selected];
}
