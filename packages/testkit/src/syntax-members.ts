import type { Report } from "./report.js";

// The type `Syntax` is in a package of this one's layer, so its members are listed again here. A test compares the lists.
const SWITCHES = ["environment", "takesOnly"];
const METHODS = [
  "variablesFor",
  "filesIn",
  "defaultFiles",
  "parse",
  "readSettings",
  "withoutComments",
  "caveatsIn",
  "claims",
  "plainName",
] as const;

export const FORMATS = ["properties", "xml", "env", "json", "yaml"];

export type Method = (typeof METHODS)[number];

/** A syntax of which nothing is taken on trust. */
export type Members = Readonly<Record<string, unknown>>;

/** Checks the type of each member, and that none is misspelt. A syntax may have members of its own. */
export function checkMembers(syntax: Members, report: Report): void {
  const isWrong = (member: string, type: string): boolean =>
    ![type, "undefined"].includes(typeof syntax[member]);
  for (const member of SWITCHES) if (isWrong(member, "boolean")) report(`${member} must be true or false`);
  for (const member of METHODS) if (isWrong(member, "function")) report(`${member} must be a function`);
  if (!FORMATS.includes((syntax.defaultFormat ?? "properties") as string))
    report(`defaultFormat must be one of ${FORMATS.join(", ")}`);

  const absent = [...SWITCHES, ...METHODS, "defaultFormat"].filter((member) => !(member in syntax));
  for (const member of Object.keys(syntax)) {
    // The command allows as many edits before it refuses a member.
    const edits = member.length < 5 ? 1 : member.length < 12 ? 2 : 3;
    const meant = absent.find((it) => isWithin(edits, member.toLowerCase(), it.toLowerCase()));
    if (meant) report(`${member} is unknown, and looks like a slip for ${meant}`);
  }
}

/** Whether so many characters added, dropped or changed turn one word into the other. */
function isWithin(edits: number, from: string, to: string): boolean {
  if (Math.max(from.length, to.length) <= edits) return true;
  if (from[0] === to[0]) return isWithin(edits, from.slice(1), to.slice(1));
  const steps = [
    [1, 1],
    [1, 0],
    [0, 1],
  ];
  return edits > 0 && steps.some(([one, other]) => isWithin(edits - 1, from.slice(one), to.slice(other)));
}
