import { type DelegateList, PropertyError, PropertyHelper } from "@propertyhelper/core";
import type { Draft } from "../problems/draft.js";
import type { Filling } from "./filling.js";
import { wholeText } from "./template-file.js";

/** A Go template, such as Docker's `{{.Names}}` or `{{json .}}`, is for the program that the file starts or configures. */
const GO_TEMPLATE = /\{\{(?:[^{}\n]{0,200}[\s(-])?\./;

/** The other kinds of placeholder that a template may be written in, and the flag for each. */
async function others(text: string): Promise<[flag: string, DelegateList][]> {
  const { defaultExpander } = await import("@propertyhelper/expander-default");
  const { delimitedExpander } = await import("@propertyhelper/expander-delimited");
  const { shellExpander } = await import("@propertyhelper/expander-shell");
  return [
    ["--syntax compose, dotenv or envsubst", shellExpander({ dialect: "envsubst" })],
    ["--syntax compose or dotenv", shellExpander({ dialect: "dotenv" })],
    ["--syntax ant or spring", defaultExpander()],
    [
      `a --syntax of your own, or --use 'delimited={"open":"{{","close":"}}"}'`,
      GO_TEMPLATE.test(text) ? [] : delimitedExpander({ open: "{{", close: "}}" }),
    ],
  ];
}

function hasPlaceholder(delegates: DelegateList, text: string): boolean {
  try {
    return new PropertyHelper({ delegates }).containsProperties(text);
  } catch (error) {
    if (error instanceof PropertyError) return false;
    throw error;
  }
}

/** For a template without a placeholder of the chosen syntax, a warning if it has one of another. */
export async function otherSyntaxIn({ template, parts, workspace }: Filling): Promise<Draft | undefined> {
  const { helper, only, claim } = workspace;
  // With a list of the only names to fill, the other placeholders are meant to stay. A tool's own file needs none.
  if (only || claim.format) return undefined;
  const { file } = template;
  const text = template.isLong ? wholeText(template) : parts.map((it) => it.text).join("\n");
  // A template whose placeholders are all escaped is in the chosen syntax.
  if (helper.expand(text) !== text) return undefined;
  const [flag] = (await others(text)).find(([, delegates]) => hasPlaceholder(delegates, text)) ?? [];
  const reason = `This template has no placeholder of the chosen syntax, but has some of another; check it with ${flag}.`;
  return flag === undefined ? undefined : { level: "warning", error: { code: "SYNTAX", reason, file } };
}
