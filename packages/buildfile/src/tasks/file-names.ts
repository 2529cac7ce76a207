import path from "node:path";
import { builtIn } from "./built-in.js";

export const basename = builtIn("basename", (element, context) => {
  context.suspect(element.beyond("property file suffix"));
  const name = path.basename(element.resolve(element.need("file")));
  const suffix = element.get("suffix") ?? "";
  const ending = [`.${suffix}`, suffix]
    .slice(suffix.startsWith(".") ? 1 : 0)
    .find((it) => suffix && name.endsWith(it));
  context.assign(element, "property", ending ? name.slice(0, -ending.length) : name);
});

export const dirname = builtIn("dirname", (element, context) => {
  context.suspect(element.beyond("property file"));
  const file = element.resolve(element.need("file"));
  context.assign(element, "property", path.dirname(file) === file ? undefined : path.dirname(file));
});
