import { PropertyError } from "@propertyhelper/core";
import { SourceText } from "@propertyhelper/property-files";
import { type SaxesAttributeNS, SaxesParser, type SaxesTagNS } from "saxes";
import { type ExactPlace, fail, type Place, type PlaceFinder } from "../api/place.js";
import { ANT_NAMESPACE, type Passage, type WrittenElement } from "../api/written-element.js";
import { type Entity, type EntityRules, type EntityText, readEntities } from "./entities.js";
import { placesIn } from "./places.js";

/** The parser knows entities only as text. It gets their names between two of these, which XML cannot hold. */
const MARK = "\uFFFF";

/** Where parsed content goes, and what is in force there. */
interface Site {
  parent: WrittenElement;
  namespaces: Record<string, string>;
  depth: number;
}

/** An attribute's text, and where its pieces are written. */
interface Value {
  text: string;
  passages: Passage[];
}

/** Reads an XML file into its root element. */
export async function readXml(file: string, rules: EntityRules): Promise<WrittenElement> {
  const text = await rules.access.readText(file);
  const doctype = doctypeOf(text);
  const entities = doctype ? await readEntities(doctype, file, rules) : new Map<string, Entity>();
  const open: string[] = [];

  /** Parses a document or an entity. All of an internal entity stands at the `fixed` place that uses it. */
  function parse(
    { text, file: from = file, written = text }: EntityText,
    top: Site,
    fixed?: ExactPlace,
  ): void {
    const parser = new SaxesParser({
      xmlns: true,
      fragment: open.length > 0,
      additionalNamespaces: top.namespaces,
    });
    const sites = [top];
    const site = (): Site => sites.at(-1) as Site;
    const here = (): Place => ({ file: fixed?.file ?? from, line: fixed?.line ?? parser.line });
    let start = here();
    for (const name of entities.keys()) parser.ENTITIES[name] ??= MARK + name + MARK;

    const skipped = written.length - text.length;
    const source = { file: from, written: new SourceText(written), skipped, entities: parser.ENTITIES };
    const places = (start: number, end: number, kind?: "cdata"): PlaceFinder =>
      fixed ? () => fixed : placesIn(source, start, end, kind);
    const attributePlaces = new Map<string, PlaceFinder>();
    let textStart = 0;
    const passMarkup = (): void => {
      textStart = text.indexOf(">", parser.position - 1) + 1;
    };

    parser.on("error", (error) => {
      const reason = `The file is not valid XML (${error.message.replace(/^\d+:\d+: |\.$/g, "")}). Correct it here.`;
      throw new PropertyError("SYNTAX", reason, fixed ?? { ...here(), column: parser.column });
    });
    parser.on("cdata", (content) => {
      addText(site().parent, content, places(textStart + "<![CDATA[".length, parser.position, "cdata"));
      passMarkup();
    });
    parser.on("text", (content) => {
      append(content, site(), places(textStart, parser.position));
      textStart = parser.position - 1;
    });
    parser.on("comment", passMarkup);
    parser.on("processinginstruction", passMarkup);
    parser.on("attribute", ({ name }) => {
      const end = parser.position - 1;
      attributePlaces.set(name, places(text.lastIndexOf(text.charAt(end), end - 1) + 1, end));
    });
    parser.on("opentagstart", () => {
      // The parser has read one character past the name, which may be a line end.
      start = fixed || parser.column > 0 ? here() : { file: from, line: parser.line - 1 };
    });
    parser.on("opentag", (tag) => {
      const { parent, namespaces, depth } = site();
      rules.budget.addElement(depth + 1, open.length > 0, start);
      const element = toElement(tag, start, ({ name, value }) =>
        attributeOf(value, attributePlaces.get(name) as PlaceFinder, start),
      );
      passMarkup();
      parent.children.push(element);
      sites.push({
        parent: element,
        namespaces: entities.size ? { ...namespaces, ...tag.ns } : namespaces,
        depth: depth + 1,
      });
    });
    parser.on("closetag", () => {
      sites.pop();
      passMarkup();
    });
    parser.write(text).close();
  }

  function append(content: string, site: Site, placeOf: PlaceFinder): void {
    let next = 0;
    for (const [position, piece] of content.split(MARK).entries()) {
      const start = next;
      next += piece.length + MARK.length;
      if (position % 2) include(piece, site, placeOf(start));
      else addText(site.parent, piece, (index) => placeOf(start + index));
    }
  }

  function include(name: string, site: Site, place: ExactPlace): void {
    const entity = entities.get(name) as Entity;
    if ("error" in entity) {
      if (!entity.withheld) throw entity.error.file ? entity.error : entity.error.with(place);
      standIn(entity.withheld, site.parent, place);
      return;
    }
    if (open.includes(name))
      fail(
        place,
        `The file has a circular entity: ${[...open, name].join(" -> ")}. Remove one of these uses.`,
        "CIRCULAR",
      );
    rules.budget.enterEntity(entity.text, open.length, place);
    open.push(name);
    if (/[<&]/.test(entity.text)) parse(entity, site, entity.file ? undefined : place);
    else addText(site.parent, entity.text, () => place);
    open.pop();
  }

  /** An attribute's value, as the text of an element. */
  function attributeOf(value: string, placeOf: PlaceFinder, place: Place): Value {
    if (!value.includes(MARK)) return { text: value, passages: [{ from: 0, placeOf }] };
    const site = emptySite(place);
    const { parent } = site;
    append(value, site, placeOf);
    if (parent.children.length)
      fail(
        place,
        `The file is not valid XML, as ${value
          .match(/\uFFFF[^\uFFFF]*\uFFFF/g)
          ?.map((it) => `&${it.slice(1, -1)};`)
          .join(" or ")} puts elements into an attribute. Use an entity of plain text there.`,
        "SYNTAX",
      );
    return { text: parent.text.replace(/[\t\n\r]/g, " "), passages: parent.passages?.get("") ?? [] };
  }

  const top = emptySite({ file, line: 1 });
  parse({ text }, top);
  return top.parent.children[0] as WrittenElement;
}

function addText(element: WrittenElement, text: string, placeOf: PlaceFinder): void {
  // No placeholder starts in the space between two elements.
  if (text.trim()) element.passages?.get("")?.push({ from: element.text.length, placeOf });
  element.text += text;
}

/** Puts a task that would read a file in place of the file's content, so that all which it could set is uncertain. */
function standIn(file: string, parent: WrittenElement, place: Place): void {
  const name = parent.name === "project" ? "import" : "property";
  parent.children.push({ ...emptySite(place).parent, name, attributes: new Map([["file", file]]) });
}

function emptySite({ file, line }: Place): Site {
  const parent = {
    name: "",
    namespace: "",
    attributes: new Map(),
    gates: [],
    text: "",
    children: [],
    passages: new Map([["", []]]),
    file,
    line,
  };
  return { parent, namespaces: {}, depth: 0 };
}

function toElement(
  tag: SaxesTagNS,
  place: Place,
  read: (attribute: SaxesAttributeNS) => Value,
): WrittenElement {
  const element = emptySite(place).parent;
  element.name = tag.local;
  element.namespace = tag.uri === ANT_NAMESPACE ? "" : tag.uri;
  if (element.namespace && tag.prefix) element.namespacePrefix = tag.prefix;
  for (const attribute of Object.values(tag.attributes)) {
    const { uri, local } = attribute;
    if (uri === "ant:if" || uri === "ant:unless") {
      const { text, passages } = read(attribute);
      element.gates.push({ key: attribute.name, test: local, wanted: uri === "ant:if", value: text });
      element.passages?.set(attribute.name, passages);
    } else if (!uri || uri === tag.uri) {
      const { text, passages } = read(attribute);
      element.attributes.set(local, text);
      element.passages?.set(local, passages);
    }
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
