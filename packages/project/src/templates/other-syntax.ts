import { type DelegateList, PropertyError, PropertyHelper } from "@propertyhelper/core";
import type { Finding } from "../findings/findings.js";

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

/** Whether a helper finds a placeholder in a text. One that is broken counts as `ifBroken`. */
export function hasPlaceholder(helper: PropertyHelper, text: string, ifBroken = true): boolean {
  try {
    return helper.containsProperties(text);
  } catch (error) {
    if (error instanceof PropertyError) return ifBroken;
    throw error;
  }
}

/** For a template without a placeholder of the chosen syntax, a finding if it has one of another. */
export async function otherSyntaxIn(
  text: string,
  file: string,
  helper: PropertyHelper,
): Promise<Finding | undefined> {
  // A template whose placeholders are all escaped is in the chosen syntax.
  if (helper.expand(text) !== text) return undefined;
  const [flag] =
    (await others(text)).find(([, delegates]) =>
      hasPlaceholder(new PropertyHelper({ delegates }), text, false),
    ) ?? [];
  const reason = `This template has no placeholder of the chosen syntax, but has some of another; check it with ${flag}.`;
  return flag === undefined ? undefined : { level: "uncertain", error: { code: "SYNTAX", reason, file } };
}
