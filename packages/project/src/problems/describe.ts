import { SourceText } from "@propertyhelper/property-files";
import { MASK } from "@propertyhelper/secrets";
import { isEnvFile } from "../env-file.js";
import type { Problem } from "../problem.js";
import type { Workspace } from "../workspace/workspace.js";
import { adviser } from "./advice.js";
import type { Draft } from "./draft.js";
import { Places } from "./places.js";
import { maskedError, quote } from "./quotation.js";
import { endOf, excerptOf } from "./source.js";
import { withStop } from "./wording.js";

/** How many problems of a kind are worded for a project that a search has found. */
const MOST_DESCRIBED = 1000;

/** Places, masks and words problems, in the order of their files and lines. Where they stop the command, each quotes its line. */
export function describe(drafts: readonly Draft[], workspace: Workspace): Problem[] {
  const { project, secrets, isCheck, strict, helper } = workspace;
  if (!drafts.length) return [];
  const advise = adviser(workspace);
  const places = new Places(project.reader);
  const showsLine = isCheck || strict || helper.onUnset === "throw";

  const all = distinct(drafts);
  const isError = ({ level }: Draft): number => Number(level === "error");
  const isTooMany = !project.isNamed && all.length > MOST_DESCRIBED;
  const dropped = isTooMany ? all.sort((a, b) => isError(b) - isError(a)).splice(MOST_DESCRIBED) : [];

  const problems = inFileOrder(all).map((draft): Problem => {
    const { level, error, label } = draft;
    const { source, span } = places.of(draft) ?? {};
    const excerpt = source && span && excerptOf(source, span[0]);
    const written = source instanceof SourceText && span ? source.text.slice(...span) : error.reference;
    const filled = maskedError(draft, excerpt, secrets);
    const masked = isCheck && !secrets.reveals ? asWritten(filled, error) : filled;
    const advice = draft.advice?.replaceAll(error.property ?? "", (name) => name && (masked.property ?? ""));
    return {
      level,
      code: error.code,
      message: messageOf({ ...draft, error: { ...masked, property: filled.property }, advice }, advise),
      file: error.file,
      line: excerpt?.line ?? error.line,
      ...(excerpt && { column: excerpt.column, ...endOf(excerpt, written ?? "") }),
      label,
      property: masked.property,
      quotation: showsLine && excerpt ? quote(draft, masked.reference, excerpt, secrets) : undefined,
    };
  });
  const message = `Only ${MOST_DESCRIBED} of ${all.length + dropped.length} problems are shown; to see all, check the files by their names.`;
  return dropped.length ? [...problems, { level: "hint", code: "LIMIT", message }] : problems;
}

/** Takes back what inner placeholders have put into a name or a reason. In a stranger's file, they could print any variable. */
function asWritten(
  masked: Draft["error"],
  { reference = "", property = "" }: Draft["error"],
): Draft["error"] {
  if (!reference || !(isNested(reference) || reference.includes("$", 1))) return masked;
  return {
    ...masked,
    property: reference.includes(property) ? masked.property : masked.reference,
    reason: masked.code === "REQUIRED" ? masked.reason.replace(/ \(.*\)/s, "") : masked.reason,
  };
}

const isNested = (reference: string): boolean => reference.includes(reference.slice(0, 2), 2);

/** The files keep the order in which they were met. A long template is quick to read for rising offsets. */
function inFileOrder(drafts: Draft[]): Draft[] {
  const ranks = new Map([...new Set(drafts.map(({ error }) => error.file))].map((it, rank) => [it, rank]));
  return drafts.sort(
    ({ error: a }, { error: b }) =>
      (ranks.get(a.file) ?? 0) - (ranks.get(b.file) ?? 0) ||
      (a.line ?? 0) - (b.line ?? 0) ||
      (a.offset ?? 0) - (b.offset ?? 0),
  );
}

/** Whether a placeholder stands for a name that it does not spell out, and that no inner placeholder has built. */
export function isRelative({ reference = "", property = "" }: Draft["error"]): boolean {
  // An escape in a name does not make it another one.
  return !isNested(reference) && !reference.replaceAll("\\", "").includes(property.replaceAll("\\", ""));
}

/** What to say of a problem whose error is masked. */
function messageOf({ error, owner, advice, setting }: Draft, advise: ReturnType<typeof adviser>): string {
  const { code, reason, reference = "", property = "", file } = error;
  if (code === "UNSET" && reference === MASK) {
    const where = owner === undefined ? "that may be a piece of a secret" : `in the value of ${owner}`;
    return `A name ${where} is unset; set it, or ${isEnvFile(file) ? "use single quotes" : "escape it"} if it is text. Add --reveal to see it.`;
  }
  const shown = reference.replace(/[\r\n].*/s, "…").slice(0, 100);
  // A delegate that fails on an unset name knows which one it is.
  const isUnset = code === "UNSET" && error.delegate === undefined;
  // The order of the lines tells nothing of what a setting sees that names that itself.
  const orderedIn = setting?.sees && !setting.syntax?.inOrder ? undefined : file;
  const hint = advice
    ? `; ${advice}`
    : isUnset
      ? advise(property, { placeholder: reference, file: orderedIn, expander: setting?.syntax?.expander })
      : "";
  if (isUnset && owner !== undefined && isRelative(error))
    return withStop(`${shown} in the value of ${owner} stands for "${property}", which is unset${hint}`);
  if (isUnset) return withStop(`${shown} is unset${hint}`);
  return (shown ? `${reason.replace(/\.$/, "")}: ${shown}` : reason) + hint;
}

/** Drops what a child build or a loop found again, and a name that is unset only as one inside it is. */
function distinct(drafts: readonly Draft[]): Draft[] {
  const seen = new Set<string>();
  return drafts.filter(({ error, owner }, index) => {
    const { file, line, offset = 0, reference = "", code, reason } = error;
    const inner = drafts[index - 1]?.error;
    const distance = (inner?.offset ?? -1) - offset;
    const enclosesLast =
      inner?.file === file &&
      inner?.line === line &&
      distance > 0 &&
      reference.startsWith(inner?.reference ?? "", distance);
    const key = [file, line, offset, owner, code, reference || reason].join("\0");
    return !(code === "UNSET" && inner?.code === "UNSET" && enclosesLast) && !seen.has(key) && seen.add(key);
  });
}
