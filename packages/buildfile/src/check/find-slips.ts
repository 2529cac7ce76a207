import {
  type Placeholder,
  PropertyError,
  type PropertyEvaluator,
  type PropertyHelper,
} from "@propertyhelper/core";
import { KnownNames } from "@propertyhelper/explain";
import { FROM_JVM } from "../ant/vocabulary.js";
import type { Slip } from "../api/build.js";
import { detailsAt } from "../api/place.js";
import type { TaskContext } from "../api/task.js";
import { BUILT_IN, BuildNames } from "./build-names.js";
import { isNeverChosen, nameTestedBy } from "./choices.js";
import { type OpenEnd, openEndsOf } from "./open-ends.js";
import { RunOrder } from "./run-order.js";
import { type Site, siteOfSetting, sitesOf } from "./sites.js";
import { type BuildFiles, elementsOf } from "./sources.js";
import { Spellings } from "./spellings.js";

/** Finds the placeholders in a build's files that nothing could set. */
export async function findSlips(
  files: BuildFiles,
  openEndsOfRun: readonly OpenEnd[],
  context: TaskContext,
): Promise<Slip[]> {
  const elements = await elementsOf(files, context);
  const spellings = new Spellings(elements, context.helper);
  const known = await BuildNames.of(elements, spellings, context);
  const sites = elements.flatMap(sitesOf);
  for (const settings of known.settings.values())
    for (const setting of settings) sites.push(siteOfSetting(setting, files));

  const slips: Slip[] = [];
  const unknown: { site: Site; placeholder: Placeholder; name: string }[] = [];
  const uses = new Map<string | undefined, number>();
  for (const site of sites) {
    try {
      for (const placeholder of context.helper.placeholders(site.text).flatMap(withInner)) {
        const { name } = placeholder;
        uses.set(name, (uses.get(name) ?? 0) + 1);
        if (name !== undefined && isUnknown(name, known, context.helper))
          unknown.push({ site, placeholder, name });
      }
    } catch (error) {
      if (!context.isFailure(error)) throw error;
      const start = error.offset ?? 0;
      // Without its end, it is not known how far a placeholder was meant to go.
      const reference = error.reference ?? site.text.slice(start, start + 2);
      slips.push({
        error: error.with({ ...detailsAt(site.placeOf(start)), reference }),
        owner: site.owner,
        isError: true,
      });
    }
  }

  const suggestionFor = suggester(known);
  const openEnds = unknown.length
    ? distinct([...openEndsOf(elements, spellings, context), ...openEndsOfRun])
    : [];
  const tested = new Set(elements.flatMap(nameTestedBy));
  const order = new RunOrder(files.roots);
  for (const { site, placeholder, name } of unknown) {
    const { start, end } = placeholder;
    const { owner, text, element } = site;
    const details = { ...detailsAt(site.placeOf(start)), reference: text.slice(start, end), property: name };
    const suggestion = suggestionFor(name, owner);
    const looksLikeTypo = suggestion !== undefined;
    const setters = openEnds.filter(
      ({ prefix, suffix = "", loader }) =>
        name.startsWith(prefix) &&
        name.endsWith(suffix) &&
        (!loader || !element || order.mayFollow(element, loader)),
    );
    const isExpected =
      setters.some(({ own }) => own === "given") || [...known.openPrefixes].some((it) => name.startsWith(it));
    if (!looksLikeTypo && (isExpected || tested.has(name) || (await isNeverChosen(site, context)))) continue;
    // A file of which no key is known is a poor reason for one use that differs from several others.
    const isStray = looksLikeTypo && isOutvoted(name, suggestion, uses);
    const ownTask = setters.find(({ own, loader, suffix }) => own && !(isStray && loader && !suffix));
    const absentFile =
      looksLikeTypo && mayBeAnotherName(name, suggestion, uses)
        ? [...known.absentFiles].find(([prefix]) => name.startsWith(prefix))?.[1]
        : undefined;
    const likelySetBy = ownTask?.cause ?? absentFile;
    const maybeSetBy = likelySetBy ?? setters[0]?.cause;
    const reason = maybeSetBy
      ? "The property is unset, unless a step that a dry run cannot follow sets it."
      : "Nothing in the build sets the property.";
    const error = new PropertyError("UNSET", reason, details);
    slips.push({ error, owner, suggestion, isError: looksLikeTypo && !likelySetBy, maybeSetBy });
  }
  return slips;
}

/** How many placeholders have each name. */
type Uses = ReadonlyMap<string | undefined, number>;

const isOutvoted = (name: string, similar: string, uses: Uses): boolean =>
  uses.get(name) === 1 && (uses.get(similar) ?? 0) >= 2;

/**
 * Whether a name may well be meant, beside a similar one. Many builds load an optional file, so that alone excuses no typo.
 * But the author did not choose Ant's own names, and seldom makes one typo twice while also writing the right name.
 */
function mayBeAnotherName(name: string, similar: string, uses: Uses): boolean {
  const lettersOf = (it: string): string => it.replace(/[._-]/g, "").toLowerCase();
  if (!BUILT_IN.includes(similar)) return (uses.get(name) ?? 0) > 1 && uses.has(similar);
  return lettersOf(name) === lettersOf(similar) || !isOutvoted(name, similar, uses);
}

/** The first of each pattern, as a build may call one task thousands of times. */
function distinct(openEnds: OpenEnd[]): OpenEnd[] {
  const seen = new Set<string>();
  return openEnds.filter(({ prefix, suffix, own, loader }) => {
    const key = [prefix, suffix, own, loader?.file, loader?.line].join("\0");
    return !seen.has(key) && seen.add(key);
  });
}

const withInner = (placeholder: Placeholder): Placeholder[] => [
  placeholder,
  ...placeholder.inner.flatMap(withInner),
];

function isUnknown(name: string, known: BuildNames, helper: PropertyHelper): boolean {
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

function suggester(known: BuildNames): (name: string, owner?: string) => string | undefined {
  const [names, ids] = [new KnownNames(known.names), new KnownNames(known.ids)];
  return (name, owner) => {
    const [, prefix, id = ""] = /^(toString:|ant\.refid:)(.*)/s.exec(name) ?? [];
    const meant = prefix ? ids.meantBy(id) : names.meantBy(name, owner);
    return meant && (prefix ?? "") + meant;
  };
}
