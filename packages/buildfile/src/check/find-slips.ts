import {
  type Placeholder,
  PropertyError,
  type PropertyEvaluator,
  type PropertyHelper,
} from "@propertyhelper/core";
import { suggest } from "@propertyhelper/explain";
import { FROM_JVM } from "../ant/vocabulary.js";
import type { Slip } from "../api/build.js";
import type { TaskContext } from "../api/task.js";
import { descendants, ownerOf, type WrittenElement } from "../api/written-element.js";
import { KnownNames } from "./known-names.js";

/** A text that Ant would expand. */
interface Site {
  text: string;
  file?: string;
  line?: number;
  owner?: string;
}

/** The elements whose text Ant takes as it is. */
const RAW_TEXT = /^(script\w*|groovy|description|replacetoken|replacevalue)$/;

/** Comparing every unknown name with every known one takes quadratic time. */
const MOST_SUGGESTIONS = 2000;

/** Finds the placeholders in a build's files that nothing could set. */
export async function findSlips(roots: readonly WrittenElement[], context: TaskContext): Promise<Slip[]> {
  const elements = roots.flatMap((root) => [...descendants(root)]);
  const known = await KnownNames.of(elements, context);
  const sites = [
    ...elements.flatMap(sitesOf),
    ...known.settings.map(({ name, value, file, line }) => ({
      text: String(value),
      file,
      line,
      owner: name,
    })),
  ];

  const slips: Slip[] = [];
  const unknown: { site: Site; placeholder: Placeholder; name: string }[] = [];
  for (const site of sites) {
    try {
      for (const placeholder of context.helper.placeholders(site.text).flatMap(withInner)) {
        const { name } = placeholder;
        if (name !== undefined && isUnknown(name, known, context.helper))
          unknown.push({ site, placeholder, name });
      }
    } catch (error) {
      if (!context.isFailure(error)) throw error;
      slips.push({
        error: error.with({ file: site.file, line: site.line, column: undefined }),
        owner: site.owner,
        isError: true,
      });
    }
  }

  const suggestionFor = suggester(
    known,
    unknown.map(({ name }) => name),
  );
  for (const {
    site: { text, file, line, owner },
    placeholder: { start, end },
    name,
  } of unknown) {
    const details = { file, line, offset: start, reference: text.slice(start, end), property: name };
    const suggestion = suggestionFor(name);
    const isError = suggestion !== undefined && isSlipFor(name, suggestion);
    if (!isError && [...known.openPrefixes].some((prefix) => name.startsWith(prefix))) continue;
    slips.push({
      error: new PropertyError("UNSET", "Nothing in the build sets the property.", details),
      owner,
      suggestion,
      isError,
    });
  }
  return slips;
}

function sitesOf(element: WrittenElement): Site[] {
  const { name, file, line, attributes, text } = element;
  const owner = ownerOf(element);
  const isStructure = name === "project" || name === "target" || name === "extension-point";
  const values = [...attributes]
    .filter(([key]) => !isStructure && key !== "description")
    .map(([, value]) => value);
  return [...values, RAW_TEXT.test(name) ? "" : text]
    .filter((it) => it.trim())
    .map((it) => ({ text: it, file, line, owner }));
}

const withInner = (placeholder: Placeholder): Placeholder[] => [
  placeholder,
  ...placeholder.inner.flatMap(withInner),
];

function isUnknown(name: string, known: KnownNames, helper: PropertyHelper): boolean {
  if (/[$@]\{/.test(name) || known.has(name) || FROM_JVM.test(name) || name.startsWith("ant.file."))
    return false;
  const id = /^(?:toString|ant\.refid):(.*)/s.exec(name)?.[1];
  if (id !== undefined) return !known.ids.has(id) && helper.getReference(id) === undefined;
  // Without a prefix, an evaluator that neither lists its names nor stores values may read operators.
  const mayAnswer = (it: PropertyEvaluator): boolean =>
    it.prefix
      ? name.startsWith(it.prefix)
      : /[:#%/(&|!]/.test(name) && !("getPropertyNames" in it || "set" in it);
  return !helper.delegates.some((it) => "evaluate" in it && mayAnswer(it));
}

function suggester(known: KnownNames, unknown: string[]): (name: string) => string | undefined {
  const counts = new Map<string, number>();
  for (const name of unknown) counts.set(name, (counts.get(name) ?? 0) + 1);
  const names = [...known.names, ...known.guarded];
  // A name that is meant to come from -D is known by being used again and again.
  const expected = [...counts].flatMap(([name, count]) => (count > 1 ? name : []));
  const given = new Map<string, string | undefined>();

  function find(name: string): string | undefined {
    const [, prefix, id = ""] = /^(toString:|ant\.refid:)(.*)/s.exec(name) ?? [];
    const nearest = prefix
      ? suggest(id, known.ids)
      : suggest(name, counts.get(name) === 1 ? [...names, ...expected] : names);
    return nearest && (prefix ?? "") + nearest;
  }

  return (name) => {
    if (!given.has(name) && given.size < MOST_SUGGESTIONS) given.set(name, find(name));
    return given.get(name);
  };
}

/** Whether two names differ by case alone, or by one slip of a key. Numbered names are meant to differ so. */
function isSlipFor(name: string, known: string): boolean {
  const [first, second] = [name.toLowerCase(), known.toLowerCase()];
  let [start, end] = [0, 0];
  while (start < first.length && first[start] === second[start]) start++;
  while (end < Math.min(first.length, second.length) - start && first.at(-1 - end) === second.at(-1 - end))
    end++;
  const [one, other] = [first, second].map((it) => it.slice(start, it.length - end)) as [string, string];
  if (/^\d+$/.test(one + other)) return false;
  return (
    (one.length <= 1 && other.length <= 1) || (one.length === 2 && one === [...other].reverse().join(""))
  );
}
