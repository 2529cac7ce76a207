import { type Origin, toBoolean } from "@propertyhelper/core";
import { fail, type Named, type Uncertainty, uncertainty } from "./place.js";
import type { Project } from "./project.js";
import { type Element, rawAttribute } from "./xml/element.js";

/** An element whose references are expanded, as Ant does just before it runs a task. Names are in lower case. */
export class Configured implements Named {
  readonly name: string;
  readonly file: string;
  readonly line: number;
  readonly element: Element;
  readonly project: Project;
  readonly values = new Map<string, unknown>();
  readonly doubts = new Map<string, Uncertainty>();
  readonly children: Configured[] = [];
  text = "";

  constructor(element: Element, project: Project) {
    this.name = element.name.toLowerCase();
    this.file = element.file;
    this.line = element.line;
    this.element = element;
    this.project = project;
  }

  get(attribute: string): string | undefined {
    return this.values.get(attribute)?.toString();
  }

  need(attribute: string): string {
    return this.get(attribute) ?? fail(this, `<${this.name}> needs the attribute ${attribute}`);
  }

  flag(attribute: string, fallback = false): boolean {
    return this.values.has(attribute) ? toBoolean(this.get(attribute)) === true : fallback;
  }

  /** An attribute that names a file, made absolute. */
  path(attribute: string): string | undefined {
    const path = this.get(attribute);
    return path === undefined ? undefined : this.project.resolve(path);
  }

  /** Whether its `if` and `unless` attributes let it count. */
  passes(): boolean {
    const { helper } = this.project;
    return (
      helper.testIfCondition(this.values.get("if")) && helper.testUnlessCondition(this.values.get("unless"))
    );
  }

  all(name: string): Configured[] {
    return this.children.filter((child) => child.name === name);
  }

  /** Why the element cannot be evaluated in full, given the attributes and children that can; `*` is any child. */
  beyond(attributes: string, children = ""): Uncertainty | undefined {
    const known = `id description taskname ${attributes}`.split(" ");
    const attribute = [...this.values.keys()].find((name) => !known.includes(name));
    if (attribute) return uncertainty(this, `has the attribute ${attribute}, which is not evaluated`);
    const child = children !== "*" && this.children.find(({ name }) => !children.split(" ").includes(name));
    return child ? uncertainty(child, "is not evaluated") : undefined;
  }

  /** Casts doubt on the running task if the element has more than these attributes and children. */
  accept(attributes: string, children?: string): void {
    this.project.build.suspect(this.beyond(attributes, children));
  }

  /** Notes that the property which an attribute names might be set; if the name is uncertain, any like it. */
  markTarget(attribute: string, cause: Uncertainty, overwrites = false): void {
    const { ledger } = this.project;
    const nameDoubt = this.doubts.get(attribute);
    if (nameDoubt)
      ledger.markAll({
        prefix: rawAttribute(this.element, attribute)?.split("$", 1)[0] ?? "",
        cause: nameDoubt,
      });
    ledger.mark(this.need(attribute), cause, overwrites);
  }

  /** Sets the property that an attribute names. With no value it stays unset, which may be uncertain too. */
  assign(attribute: string, value: unknown, overwrites = false): void {
    const { helper, build } = this.project;
    const name = this.need(attribute);
    if (build.doubt) this.markTarget(attribute, build.doubt, overwrites);
    helper[overwrites ? "setProperty" : "setNewProperty"](name, value, this.origin());
  }

  /** Where a setting comes from, for those who explain it. */
  origin(): Origin {
    return { file: this.file, line: this.line, label: `<${this.name}>`, uses: this.project.ledger.lookups };
  }
}
