import { dirname } from "node:path";

/** A path and each folder above it, up to the root. */
export function ancestry(path: string): string[] {
  const paths = [path];
  for (let last = path; dirname(last) !== last; last = dirname(last)) paths.push(dirname(last));
  return paths;
}
