import { parse, sep } from "node:path";
import { resolvePath } from "../api/task-element.js";

/** The segments of an absolute path, which may hold Ant's wildcards. */
export type Glob = readonly string[];

/** No real name has more letters, and no real path more segments. To compare two longer ones takes quadratic time. */
const LONGEST = 256;

const isLiteral = (segment: string): boolean => !/[*?]/.test(segment);

/** The segments of an absolute path. */
export const segmentsOf = (path: string): Glob => path.split(sep).filter((it, index) => it || index === 0);

/** A pattern that counts from `root`. One that ends in a slash stands for all in that folder. */
export const globOf = (pattern: string, root: string): Glob =>
  segmentsOf(resolvePath(pattern.replace(/[\\/]$/, "/**"), root));

/** The file or folder that every match lies in. */
export function startOf(glob: Glob): string {
  const open = glob.findIndex((it) => !isLiteral(it));
  const path = (open < 0 ? glob : glob.slice(0, open)).join(sep);
  return path.includes(sep) ? path : parse(path + sep).root;
}

/** Whether a name fits a segment with `*` and `?`. Only the last star is ever tried again, so no pattern takes long. */
export function fitsSegment(name: string, segment: string): boolean {
  let [inName, inSegment] = [0, 0];
  let star: { inName: number; inSegment: number } | undefined;
  while (inName < name.length) {
    const wanted = segment[inSegment++];
    if (wanted === "*") star = { inName, inSegment };
    else if (wanted === "?" || wanted === name[inName]) inName++;
    else if (star) [inName, inSegment] = [++star.inName, star.inSegment];
    else return false;
  }
  return !/[^*]/.test(segment.slice(inSegment));
}

/** Whether some path fits both. */
export const overlap = (first: Glob, second: Glob): boolean => meet(first, second, "**", namesOverlap);

/** Whether `outer` is sure to match all that `inner` does. */
export function covers(outer: Glob, inner: Glob): boolean {
  return (inner.every(isLiteral) || outer.at(-1) === "**") && overlap(outer, segmentsOf(startOf(inner)));
}

function namesOverlap(first: string, second: string): boolean {
  if (isLiteral(first) && isLiteral(second)) return first === second;
  return meet([...first], [...second], "*", (one, other) => one === other || one === "?" || other === "?");
}

/** Whether two lists can stand for the same, where `star` stands for any number of items. */
function meet(
  first: readonly string[],
  second: readonly string[],
  star: string,
  agree: (one: string, other: string) => boolean,
): boolean {
  if (Math.min(first.length, second.length) > LONGEST) return true;
  // The positions in `second` that go with the present one in `first`. A set's loop reaches what it adds.
  let positions = new Set([0]);
  for (const one of first) {
    const next = new Set<number>();
    for (const position of positions) {
      const other = second[position];
      if (one === star || other === star) {
        next.add(position);
        if (other !== undefined) positions.add(position + 1);
      } else if (other !== undefined && agree(one, other)) next.add(position + 1);
    }
    if (!next.size) return false;
    positions = next;
  }
  const lastItem = second.findLastIndex((it) => it !== star);
  return [...positions].some((position) => position > lastItem);
}
