import { type Expander, PropertyError } from "@propertyhelper/core";
import { windowsOf } from "@propertyhelper/stream";
import { problemOf } from "../problem.js";
import { caveatFinder, cutPlaceholders, misreadLevel, missingExpander } from "../problems/caveats.js";
import type { Draft } from "../problems/draft.js";
import { expandersOf } from "../workspace/expanders.js";
import { CaveatWatch, halvedDollars } from "./caveat-watch.js";
import { type Escape, type EscapeName, escapeFor } from "./escape.js";
import { fillPlaces } from "./fill-places.js";
import { fillSource } from "./fill-source.js";
import { fillText } from "./fill-text.js";
import { readYaml } from "./fill-yaml.js";
import { type Filling, isSyntaxError, partAt } from "./filling.js";
import { Scanner } from "./places/place.js";
import { placed, wholeText } from "./template-file.js";

/** What decides how values are escaped, besides the template's own name. */
export interface FillOptions {
  escape?: EscapeName;
  /** The file that the result goes to. */
  destination?: string;
}

/** Fills a template as its name, its claim and the options say. */
export async function fillTemplate(
  filling: Filling,
  { escape: asked, destination }: FillOptions,
): Promise<void> {
  const { template, workspace } = filling;
  const { collector, claim } = workspace;
  if (claim.expandsSource && asked === undefined) return fillSource(filling);
  const how = escapeFor(asked ?? (claim.format === "yaml" && !claim.expandsSource ? "yaml" : undefined), [
    template.file,
    destination,
  ]);
  const watch = new CaveatWatch([
    caveatFinder(workspace),
    typeof how === "object" && how.hasDollars && halvedDollars(workspace),
  ]);
  if (how === "yaml") await fillYaml(filling);
  else if (template.isLong) await fillLong(filling, how, watch);
  else await fillShort(filling, how, asked !== "none");

  for (const { text, offsetOf } of filling.parts) watch.hear(text, offsetOf);
  for (const error of watch.found.values()) collector.add(filling.draft("warning", error, error.offset ?? 0));
  for (const error of cutPlaceholdersIn(filling))
    collector.add(filling.draft(misreadLevel(workspace), error, error.offset ?? 0));
  collector.drafts.push(...missingExpander(workspace));
}

type TextEscape = Exclude<Escape, "yaml">;

async function fillYaml(filling: Filling): Promise<void> {
  const { template, workspace } = filling;
  const { project, claim, secrets, onProblem } = workspace;
  const fill = await readYaml(filling).catch((error) => {
    if (!isSyntaxError(error)) throw placed(error, template.file);
    const remedy = claim.format ? "correct it" : "correct it, or add --escape none to fill it as text";
    const reason = error.reason.replace(/correct it, or fill it as text/, remedy);
    const invalid = new PropertyError(error.code, reason, { ...error, file: template.file });
    // A template that a config lists may be one that is filled as text, and a text that is being typed hides no other problem.
    const mayBeText = !project.isNamed && !claim.format;
    if (!mayBeText && project.reader.unsavedTextOf(template.file) === undefined) throw invalid;
    if (!mayBeText) onProblem(problemOf("error", invalid, secrets));
    return () => fillShort(filling, undefined, true);
  });
  await fill();
}

/** Fills a template that is held in memory. With `keepsComments`, what its tool never fills stays as it is written. */
async function fillShort(filling: Filling, how: TextEscape, keepsComments: boolean): Promise<void> {
  const { template, workspace } = filling;
  const text = wholeText(template);
  const seen = (keepsComments && (await workspace.syntax.withoutComments?.(text, template.file))) || text;
  const scanner = typeof how === "object" ? new Scanner(how) : undefined;
  let copied = 0;
  for (const [start, end] of [...blankedIn(text, seen), [text.length, text.length] as const]) {
    const part = text.slice(copied, start);
    filling.parts.push(partAt(part, copied));
    if (typeof how === "object") await fillPlaces(filling, part, copied, how, scanner as Scanner);
    else await fillText(filling, part, copied, how);
    scanner?.pass(text.slice(start, end));
    filling.write(text.slice(start, end));
    copied = end;
  }
}

/** The stretches of a text in which `seen` has blanks for something else. */
function blankedIn(text: string, seen: string): [start: number, end: number][] {
  const blanks = seen === text ? [] : [...seen.matchAll(/\s+/g)];
  return blanks.flatMap(({ 0: { length }, index }) =>
    /\S/.test(text.slice(index, index + length)) ? [[index, index + length]] : [],
  );
}

/** Fills a template in windows, so that memory does not grow with it. */
async function fillLong(filling: Filling, how: TextEscape, watch: CaveatWatch): Promise<void> {
  const { template, workspace, helper, output } = filling;
  const { collector } = workspace;
  if (typeof how !== "object") return fillText(filling, watch.over(template.pieces()), 0, how);

  // To follow the places takes several times as long, and most values are right in any. Only steady ones can be judged afterwards.
  if (helper !== workspace.helper && !how.special.test("")) {
    const count = collector.drafts.length;
    await fillText(filling, watch.over(template.pieces()), 0);
    if (![...collector.usage.asked.values()].some((value) => how.special.test(String(value ?? "")))) return;
    collector.drafts.length = count;
    output?.clear();
  }
  const scanner = new Scanner(how);
  let from = 0;
  for (const window of windowsOf(watch.over(template.pieces()), expandersOf(helper) as Expander[])) {
    await fillPlaces(filling, window, from, how, scanner);
    from += window.length;
  }
}

/** The first place of each name that ended too early, wherever the pieces end. */
function* cutPlaceholdersIn({
  template,
  workspace: { helper, collector },
}: Filling): Generator<Draft["error"]> {
  const names = new Set(collector.usage.cutNames);
  const overlap = Math.max(0, ...Array.from(names, (name) => `\${${name}}`.length));
  let [text, start] = ["", 0];
  for (const piece of names.size ? template.pieces() : []) {
    const dropped = Math.max(0, text.length - overlap);
    [text, start] = [text.slice(dropped) + piece, start + dropped];
    for (const error of cutPlaceholders(text, helper, names)) {
      names.delete(error.property);
      yield { ...error, offset: start + error.offset };
    }
  }
}
