import { descendants, type WrittenElement } from "../api/written-element.js";

/** What follows each colon up to the end of a placeholder, as the id does in `${toString:id}`. */
const AFTER_COLON = /:(?=([^}]{1,256})\})/g;

const byFile = new WeakMap<WrittenElement, Set<string>>();

/** Every text by which a file may refer to an id. It is gathered once, as a build may ask for thousands. */
export function mentionsIn(root: WrittenElement): ReadonlySet<string> {
  const known = byFile.get(root);
  if (known) return known;
  const mentions = new Set<string>();
  for (const { attributes, text } of descendants(root)) {
    const values = [...attributes].flatMap(([key, value]) => (key === "id" ? [] : value));
    for (const value of values) mentions.add(value);
    for (const value of [...values, text].filter((it) => it.includes("${")))
      for (const [, id = ""] of value.matchAll(AFTER_COLON)) mentions.add(id);
  }
  byFile.set(root, mentions);
  return mentions;
}
