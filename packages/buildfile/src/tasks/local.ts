import { builtIn } from "./built-in.js";

export const local = builtIn("local", (element, context) => {
  const inner = element.all("name").map((it) => it.text.trim());
  const names = element.has("name") || !inner.length ? [element.need("name"), ...inner] : inner;
  for (const name of names) context.declareLocal(name);
});
