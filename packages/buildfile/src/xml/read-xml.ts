import { PropertyError } from "@propertyhelper/core";
import { readText } from "@propertyhelper/property-files";
import { SaxesParser, type SaxesTagNS } from "saxes";
import { fail, type Place } from "../api/place.js";
import { ANT_NAMESPACE, type WrittenElement } from "../api/written-element.js";
import { type Entity, type EntityRules, readEntities } from "./entities.js";

/** The parser knows entities only as text. It gets their names between two of these, which XML cannot hold. */
const MARK = "\uFFFF";

/** Where parsed content goes, and what is in force there. */
interface Site {
  parent: WrittenElement;
  namespaces: Record<string, string>;
  depth: number;
}

/** Reads an XML file into its root element. */
export async function readXml(file: string, rules: EntityRules): Promise<WrittenElement> {
  const { text } = await readText(file, { limits: rules.limits });
  const doctype = doctypeOf(text);
  const entities = doctype ? await readEntities(doctype, file, rules) : new Map<string, Entity>();
  const open: string[] = [];

  /** Parses a document or an entity. All of an internal entity stands at the `fixed` place that uses it. */
  function parse(source: string, from: string, top: Site, fixed?: Place): void {
    const parser = new SaxesParser({
      xmlns: true,
      fragment: open.length > 0,
      additionalNamespaces: top.namespaces,
    });
    const sites = [top];
    const site = (): Site => sites.at(-1) as Site;
    const here = (): Place => fixed ?? { file: from, line: parser.line };
    let start = here();
    for (const name of entities.keys()) parser.ENTITIES[name] ??= MARK + name + MARK;

    parser.on("error", (error) => {
      const reason = `The file is not valid XML (${error.message.replace(/^\d+:\d+: |\.$/g, "")}). Correct it here.`;
      throw new PropertyError("SYNTAX", reason, fixed ?? { ...here(), column: parser.column });
    });
    parser.on("cdata", (content) => {
      site().parent.text += content;
    });
    parser.on("text", (content) => append(content, site(), here()));
    parser.on("opentagstart", () => {
      // The parser has read one character past the name, which may be a line end.
      start = fixed ?? { file: from, line: parser.column === 0 ? parser.line - 1 : parser.line };
    });
    parser.on("opentag", (tag) => {
      const { parent, namespaces, depth } = site();
      rules.budget.addElement(depth + 1, open.length > 0, start);
      const element = toElement(tag, start, (value) => attributeValue(value, start));
      parent.children.push(element);
      sites.push({
        parent: element,
        namespaces: entities.size ? { ...namespaces, ...tag.ns } : namespaces,
        depth: depth + 1,
      });
    });
    parser.on("closetag", () => sites.pop());
    parser.write(source).close();
  }

  function append(content: string, site: Site, place: Place): void {
    for (const [index, piece] of content.split(MARK).entries()) {
      if (index % 2) include(piece, site, place);
      else site.parent.text += piece;
    }
  }

  function include(name: string, site: Site, place: Place): void {
    const entity = entities.get(name) as Entity;
    if ("error" in entity) throw entity.error.file ? entity.error : entity.error.with(place);
    if (open.includes(name))
      fail(
        place,
        `The file has a circular entity: ${[...open, name].join(" -> ")}. Remove one of these uses.`,
        "CIRCULAR",
      );
    rules.budget.enterEntity(entity.text, open.length, place);
    open.push(name);
    if (/[<&]/.test(entity.text))
      parse(entity.text, entity.file ?? place.file, site, entity.file ? undefined : place);
    else site.parent.text += entity.text;
    open.pop();
  }

  function attributeValue(value: string, place: Place): string {
    if (!value.includes(MARK)) return value;
    return value.replace(/\uFFFF([^\uFFFF]*)\uFFFF/g, (_whole, name: string) => {
      const site = emptySite(place);
      include(name, site, place);
      if (site.parent.children.length)
        fail(
          place,
          `The file is not valid XML, as &${name}; puts elements into an attribute. Use an entity of plain text there.`,
          "SYNTAX",
        );
      return site.parent.text.replace(/[\t\n\r]/g, " ");
    });
  }

  const top = emptySite({ file, line: 1 });
  parse(text, file, top);
  return top.parent.children[0] as WrittenElement;
}

function emptySite(place: Place): Site {
  const parent = {
    name: "",
    namespace: "",
    attributes: new Map(),
    gates: [],
    text: "",
    children: [],
    ...place,
  };
  return { parent, namespaces: {}, depth: 0 };
}

function toElement(tag: SaxesTagNS, place: Place, expandEntities: (value: string) => string): WrittenElement {
  const element = emptySite(place).parent;
  element.name = tag.local;
  element.namespace = tag.uri === ANT_NAMESPACE ? "" : tag.uri;
  if (element.namespace && tag.prefix) element.namespacePrefix = tag.prefix;
  for (const { uri, local, value } of Object.values(tag.attributes)) {
    if (uri === "ant:if" || uri === "ant:unless") {
      element.gates.push({ test: local, wanted: uri === "ant:if", value: expandEntities(value) });
    } else if (!uri || uri === tag.uri) element.attributes.set(local, expandEntities(value));
  }
  return element;
}

/** Entities have to be read before the parse that needs them, as reading is async and the parser is not. */
function doctypeOf(text: string): string | undefined {
  const parser = new SaxesParser();
  let doctype: string | undefined;
  let isDone = !text.includes("<!DOCTYPE");
  parser.on("error", () => {});
  parser.on("doctype", (content) => {
    doctype ??= content;
  });
  parser.on("opentagstart", () => {
    isDone = true;
  });
  for (let from = 0; !isDone && from < text.length; from += 1024) parser.write(text.slice(from, from + 1024));
  return doctype;
}
