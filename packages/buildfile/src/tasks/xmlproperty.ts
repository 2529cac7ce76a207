import { SaxesParser } from "saxes";
import { javaTrim, resourcesIn } from "../ant/measures.js";
import { fail } from "../api/place.js";
import type { Resource, TaskContext } from "../api/task.js";
import type { TaskElement } from "../api/task-element.js";
import { builtIn } from "./built-in.js";

/** An element as Java's DOM has it. A comment is `null`: it has no text, but parts the texts around it. */
interface XmlNode {
  name: string;
  attributes: Record<string, string>;
  content: (XmlNode | string | { cdata: string } | null)[];
}

const ATTRIBUTES =
  "file prefix keeproot collapseattributes semanticattributes includesemanticattribute rootdirectory delimiter";
const SEMANTIC = ["refid", "location", "value", "path", "pathid"];

export const xmlproperty = builtIn("xmlproperty", (element, context) => {
  const path = element.path("file");
  const sources = element.children.filter(({ kind }) => kind !== "xmlcatalog");
  const [source] = path === undefined ? resourcesIn(element, context, sources) : [{ path, name: path }];
  if (!source) fail(element, "This <xmlproperty> needs a file.");
  context.suspect(element.beyond(`${ATTRIBUTES} validate`, "*"));
  const root =
    "text" in source || context.disk.stat(source.path) ? parse(source, element, context) : undefined;
  if (context.ownDoubt) {
    context.mightSet(
      { prefix: element.doubtOf("prefix")?.prefix ?? element.get("prefix")?.trim() ?? "" },
      context.ownDoubt,
    );
  }
  const add = walker(element, context);
  for (const node of !root ? [] : element.flag("keeproot", true) ? [root] : root.content)
    add(node, element.get("prefix")?.trim() ?? "");
});

/** Gives the function that sets the properties of a node and all below it. */
function walker(
  task: TaskElement,
  context: TaskContext,
): (node: XmlNode["content"][number], prefix: string, id?: string) => void {
  const { helper } = context;
  const isSemantic = task.flag("semanticattributes");
  const added = new Map<string, string>();

  /** A name that comes again gets a list of its values, unless it was set before the task. */
  function set(name: string, value: string, id: string | undefined): void {
    const joined = added.has(name) ? added.get(name) + (task.get("delimiter") ?? ",") + value : value;
    context.spend(name.length + value.length);
    if (added.has(name)) helper.setProperty(name, joined);
    const reader = context.fork();
    const isTaken = !added.has(name) && reader.helper.getProperty(name) !== undefined;
    if (!added.has(name)) reader.helper.setNewProperty(name, value);
    if (!isTaken) added.set(name, joined);
    if (id !== undefined) helper.addReference(id, joined);
  }

  function textOf(written: string, attribute?: string): string {
    const text = isSemantic ? helper.expand(javaTrim(written)) : javaTrim(written);
    if (isSemantic && attribute === "location") return task.resolve(text, task.path("rootdirectory"));
    return isSemantic && attribute === "refid" ? String(helper.getReference(text) ?? text) : text;
  }

  function suffixOf(attribute: string): string {
    if (!isSemantic) return task.flag("collapseattributes") ? `.${attribute}` : `(${attribute})`;
    return attribute !== "refid" && (!SEMANTIC.includes(attribute) || task.flag("includesemanticattribute"))
      ? `.${attribute}`
      : "";
  }

  return function add(node, prefix, outerId) {
    const text = typeof node === "string" ? textOf(node) : "";
    if (text) set(prefix, text, outerId);
    if (node === null || typeof node === "string" || "cdata" in node) return;

    const name = prefix.trim() ? `${prefix}.${node.name}` : node.name;
    const { attributes, content } = node;
    const id = isSemantic ? attributes.id : undefined;
    for (const attribute of Object.keys(attributes).sort()) {
      if (!(isSemantic && attribute === "id"))
        set(name + suffixOf(attribute), textOf(attributes[attribute] as string, attribute), id);
    }
    const [first] = content;
    const cdata =
      content.length === 1 && typeof first === "object" && first && "cdata" in first
        ? first.cdata
        : undefined;
    const hasValue = isSemantic && SEMANTIC.some((attribute) => attribute in attributes);
    if (cdata ? javaTrim(cdata) : (!content.length || cdata === "") && !hasValue)
      set(name, cdata ?? "", id ?? outerId);
    for (const child of content) add(child, name, id);
  };
}

/** Gives `undefined`, and makes the task uncertain, for a document that needs more than this can do. */
function parse(source: Resource, task: TaskElement, context: TaskContext): XmlNode | undefined {
  const head =
    "text" in source ? "" : String.fromCharCode(...context.disk.readBytes(source.path).subarray(0, 200));
  const encoding = /^(\xff\xfe|\xfe\xff)/.test(head)
    ? "utf-16"
    : /^<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)/.exec(head)?.[1];
  const parser = new SaxesParser();
  const open: XmlNode[] = [{ name: "", attributes: {}, content: [] }];
  const append = (item: XmlNode["content"][number]): unknown => open.at(-1)?.content.push(item);
  let isBeyond = false;
  parser.on("doctype", (doctype) => {
    // A DTD can add attributes and entities.
    isBeyond ||= /<!(ENTITY|ATTLIST)|%/.test(doctype);
  });
  parser.on("error", ({ message }) => {
    isBeyond ||= /undefined entity/.test(message);
    if (!isBeyond)
      fail(
        task,
        `This <xmlproperty> cannot load the XML (${message.replace(/\.$/, "")}). Correct that file.`,
      );
  });
  parser.on("text", append);
  parser.on("cdata", (cdata) => append({ cdata }));
  parser.on("comment", () => append(null));
  parser.on("processinginstruction", () => append(null));
  parser.on("opentag", ({ name, attributes }) => {
    const node = { name, attributes, content: [] };
    isBeyond ||= task.flag("semanticattributes") && "pathid" in attributes;
    if (open.length > context.helper.limits.depth)
      fail(
        task,
        "The XML of this <xmlproperty> nests beyond the depth limit. Raise limits.depth to read it.",
        "LIMIT",
      );
    append(node);
    open.push(node);
  });
  parser.on("closetag", () => open.pop());
  parser.write(context.disk.readText(source, encoding)).close();
  if (isBeyond) context.suspect("reads a document with entities or paths, which are not evaluated");
  return isBeyond
    ? undefined
    : open[0]?.content.find((it): it is XmlNode => typeof it === "object" && it !== null && "name" in it);
}
