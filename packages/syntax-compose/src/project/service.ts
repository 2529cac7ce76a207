import type { Setting } from "@propertyhelper/resolve";
import { PASSED_ON } from "../env-file.js";
import { type ComposeDocument, itemsOf, membersOf, type Node, type Scalar, scalarOf } from "./document.js";
import { errorAt, type ProjectFiles, type Reference } from "./files.js";
import { fill, hasNoValue, layered, readInTurn, type Scope, scopeOf, seeing } from "./variables.js";

/** What decides a service's variables. In both lists, the later wins. */
export interface Service {
  environment: readonly Setting[];
  envFiles: readonly Reference[];
  /** Its `environment` is still a map as it was written. Merging makes it a list. */
  isMap: boolean;
}

/** Where a part of a Compose file is read. */
export interface Site {
  files: ProjectFiles;
  /** Paths count from it. */
  folder: string;
  variables: Scope;
}

/** A service as one file writes it. */
export function serviceOf(node: Node, site: Site): Service {
  const members = membersOf(node);
  const lone = scalarOf(members.get("environment"));
  if (lone)
    site.files.report(
      errorAt(
        lone,
        "SYNTAX",
        "Compose expects a list or a map here; put a dash before NAME=value, on a line of its own.",
      ),
      "error",
    );
  const written = [...membersOf(members.get("environment"))];
  return {
    environment: written.flatMap(([key, value]) => variableOf(key, value, site) ?? []),
    envFiles: itemsOf(members.get("env_file")).flatMap((item) => envFileOf(item, site) ?? []),
    isMap: typeof written[0]?.[0] === "string",
  };
}

function variableOf(key: string | number, node: Node, site: Site): Setting | undefined {
  if (node instanceof Map) {
    const reason =
      "Compose takes no list or map here; write NAME=value in a list, or NAME: value with no dash.";
    site.files.report(
      errorAt(itemsOf(node).find((it) => scalarOf(it)) as Scalar, "SYNTAX", reason),
      "warning",
    );
    return undefined;
  }
  const { value, file, line, nameAt, valueAt } = node;
  if (typeof key === "number") return scalarOf(node) && itemOf(node, site);
  if (!scalarOf(node)) return nameAlone(key, node, nameAt);
  return seeing({ name: key, value, file, line, nameAt, valueAt }, site.variables);
}

/** It sees nothing until `passOn` gives it its variable. */
function nameAlone(name: string, { file, line }: Scalar, nameAt: Setting["nameAt"]): Setting {
  return { name, value: name, file, line, nameAt, valueAt: nameAt, syntax: PASSED_ON, sees: new Map() };
}

/** A key of .NET's has colons, and a name alone has none. */
const NAME_OR_KEY = /^([^\s:"'/?=]+$|[^\s"'?=]+=)/;

/** `DB_PASSWORD:a=b`, or a colon before Base64's padding. A section of .NET's has no underscore between capitals. */
const COLON_FOR_EQUALS = /^[A-Z\d]+(_[A-Z\d]+)+:|^\w+:([\w+/]{4})+([\w+/]{2}==|(?=.*\d)[\w+/]{3}=)$/;

/** All up to the first `=` that stands in no placeholder. */
const HEAD = /^(?:[^$=]|\$\w|\$\{[^{}]*\}){1,1024}=/;

/** An item of a list, which Compose fills before it splits it at the first `=`. */
function itemOf(item: Scalar, { files, variables }: Site): Setting | undefined {
  const { file, line, valueAt: nameAt } = item;
  const head = HEAD.exec(item.value)?.[0] ?? item.value;
  const { text, isWhole } = fill(seeing({ ...item, value: head }, variables));
  if (!text) return undefined;
  const hasColonForEquals = COLON_FOR_EQUALS.test(item.value);
  if (hasColonForEquals || (isWhole && !NAME_OR_KEY.test(text))) {
    const reason =
      'This item does not start with a name and "=", so Compose refuses it or sets another variable; write NAME=value.';
    files.report(errorAt(item, "SYNTAX", reason), "warning");
  }
  // As a name, the value that follows the colon would be masked nowhere.
  if (hasColonForEquals) return undefined;
  const [name = ""] = text.split("=", 1);
  if (name === text) return nameAlone(name, item, nameAt);
  const value = text.slice(name.length + 1).replaceAll("$", () => "$$") + item.value.slice(head.length);
  const valueAt = nameAt && { line: nameAt.line, column: nameAt.column + head.length };
  return seeing({ name, value, file, line, nameAt, valueAt }, variables);
}

function envFileOf(item: Node, { files, folder, variables }: Site): Reference | undefined {
  const path = scalarOf(item, "path");
  const option = (key: string): string | undefined => {
    const scalar = scalarOf(membersOf(item).get(key));
    return scalar && fill(seeing(scalar, variables)).text;
  };
  const isOptional = /^(false|no?|off)$/i.test(option("required") ?? "");
  return (
    path && { ...files.reference(path, folder, variables), isOptional, isRaw: option("format") === "raw" }
  );
}

/** Lays the service `name` of a document over an earlier one, less what `!reset` and `!override` remove from that. */
export function merge(
  earlier: Service | undefined,
  later: Service,
  name: string,
  { replaces }: ComposeDocument,
): Service {
  const keeps = (...path: string[]): boolean => !replaces("services", name, ...path);
  if (!earlier) return later;
  const kept = keeps("environment") ? earlier.environment : [];
  const environment = earlier.isMap ? kept.filter((it) => keeps("environment", it.name)) : kept;
  const envFiles = [...(keeps("env_file") ? earlier.envFiles : []), ...later.envFiles];
  return {
    // Two includes may bring the same setting.
    environment: [...new Set([...environment, ...later.environment].reverse())].reverse(),
    // A path that is written twice in the same way keeps its first position.
    envFiles: [...new Map(envFiles.map((it) => [`${it.file}\0${it.namedBy?.value}`, it])).values()],
    isMap: environment.length ? earlier.isMap && !later.environment.length : later.isMap,
  };
}

/** Gives each name alone that has no value yet the variable of that name. */
export function passOn(service: Service, variables: Scope): Service {
  const isAnswered = (it: Setting): boolean => hasNoValue(it) && variables(it.name).length > 0;
  return {
    ...service,
    environment: service.environment.map((it) => (isAnswered(it) ? seeing(it, variables) : it)),
  };
}

/** The settings of a service's container, the weakest first. Where the last of a name has no value, it gets none. */
export async function containerOf(
  service: Service,
  variables: Scope,
  files: ProjectFiles,
): Promise<Setting[]> {
  const { environment, envFiles } = passOn(service, variables);
  const last = scopeOf(environment);
  const own: Scope = (name) => last(name).filter((it) => !hasNoValue(it));
  return [...readInTurn(await files.linesOf(envFiles), layered(variables, own)), ...environment];
}
