// Writes the API reference from the built declarations and their TSDoc.
import ts from "typescript";

const HEAD = `# API reference

\`npm run api\` generates this page from the TSDoc. Import any name from \`propertyhelper\`, or from the package that it
stands under. Only a package itself has its default export and its \`optionTypes\`.`;

const printer = ts.createPrinter({ removeComments: true });
const oneLine = (text) => text.replace(/\s+/g, " ").trim();
const code = (text) => (text.includes("`") ? `\`\` ${text} \`\`` : `\`${text}\``);

const printed = (node) =>
  oneLine(printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()))
    .replace(/^declare |;$/g, "")
    .replaceAll("; }", " }");

/** The TSDoc of a declaration, with its tags as sentences. */
function docOf(node) {
  const { comment, tags = [] } = node.jsDoc?.at(-1) ?? {};
  const tagged = tags.map((tag) => `_${tag.tagName.text}:_ ${ts.getTextOfJSDocComment(tag.comment) ?? ""}`);
  return oneLine([ts.getTextOfJSDocComment(comment) ?? "", ...tagged].join(" "));
}

const nameOf = (node) =>
  (ts.isVariableStatement(node) ? node.declarationList.declarations[0] : node).name?.text;

const isPublic = (member) =>
  !(ts.getCombinedModifierFlags(member) & ts.ModifierFlags.NonPublicAccessibilityModifier) &&
  !(member.name && (ts.isPrivateIdentifier(member.name) || ts.isComputedPropertyName(member.name)));

/** A class or an interface without its members, or any other declaration whole. */
function headOf(node) {
  if (!node.members) return printed(node);
  const head = node.getSourceFile().text.slice(node.getStart(), node.members.pos);
  return oneLine(head).replace(/^declare | \{$/g, "");
}

/** The lines of one declaration. Members with no TSDoc share a line. */
function linesOf(node, note) {
  const members = node.members?.filter(isPublic) ?? [];
  const plain = members.filter((member) => !docOf(member)).map((member) => code(printed(member)));
  return [
    `- **${code(headOf(node))}** — ${`${docOf(node)} ${note}`.trim()}`,
    ...(plain.length ? [`  - ${plain.join(", ")}`] : []),
    ...members.filter(docOf).map((member) => `  - ${code(printed(member))} — ${docOf(member)}`),
  ];
}

/** A package's declarations, values before types, each with the names that it is exported under. */
function declarationsOf(source) {
  const exported = source.statements
    .filter((it) => ts.isExportDeclaration(it) && !it.moduleSpecifier)
    .flatMap((it) => it.exportClause.elements);
  const isType = (node) => ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
  return source.statements
    .filter(nameOf)
    .sort((one, other) => isType(one) - isType(other) || nameOf(one).localeCompare(nameOf(other), "en"))
    .map((node) => ({
      node,
      names: exported
        .filter((it) => (it.propertyName ?? it.name).text === nameOf(node))
        .map((it) => it.name.text),
    }));
}

/** The page for these packages, each with the `source` of its declarations, and the exports that have no TSDoc. */
export function referenceOf(packages) {
  const undocumented = [];
  const sections = packages.map(({ name, manifest, source }) => {
    const declarations = declarationsOf(
      ts.createSourceFile("index.d.ts", source.text, ts.ScriptTarget.Latest, true),
    );
    const documented = new Set(declarations.flatMap(({ node }) => (docOf(node) ? nameOf(node) : [])));
    const lines = declarations.flatMap(({ node, names }) => {
      if (names.some((it) => it !== "default") && !documented.has(nameOf(node)))
        undocumented.push(`${nameOf(node)} of ${name}`);
      const note = names.includes("default") ? "It is the default export." : "";
      return linesOf(node, names.length ? note : "It is not exported.");
    });
    return `## ${manifest.name}\n\n${manifest.description}. [Examples](../packages/${name})\n\n${lines.join("\n")}`;
  });
  const contents = packages.map(({ name, manifest }) => `[${name}](#${manifest.name.replace(/[@/]/g, "")})`);
  return { page: `${[HEAD, contents.join(" ·\n"), ...sections].join("\n\n")}\n`, undocumented };
}
