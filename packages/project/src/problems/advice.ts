import { type Expander, PropertyError, PropertyHelper } from "@propertyhelper/core";
import { KnownNames } from "@propertyhelper/explain";
import { isEnvFile } from "../env-file.js";
import { expandersOf } from "../workspace/expanders.js";
import type { Workspace } from "../workspace/workspace.js";
import { branchAdviser } from "./branch-advice.js";
import { winnersOf } from "./caveats.js";
import { showPlace } from "./wording.js";

/** For each bundled delegate, the look of a name that needs it, and for an evaluator one that it always answers. */
const NEEDS: [delegate: string, look: RegExp, sample?: string][] = [
  ["env", /^env\./],
  ["nested", /\$\{/],
  ["filters", /^[^|]+\|\s*[a-z]/, "unset | default: 1"],
  ["stringops", /^[^:#%/]+(:[-=+?]|:\d+:\d+$|[#%]|\/.*\/)/, "unset:-default"],
  ["conditions", /^!?\w+\([^=]+=|^!(true|false)$|^!?(true|false)\s*[&+^|]/, "!false"],
  ["encodeurl", /^encodeURL:/],
  ["file", /^file:/],
];

/** What stands before the colon where a store is meant, and not a name with a default. */
const STORE =
  /^(vault|secrets?|secretsmanager|store|ssm|sm|kms|kv|keyvault|keychain|op|sops|consul|etcd|aws|gcp|azure):/i;

/** Where a project that a search has found gets a delegate, as that takes no `--use`. */
const IN_CONFIG = 'in the "delegates" of a config that has a "syntax"';

/** Where an unset name is used. It has none of this if the user asked for it. */
interface Use {
  placeholder?: string;
  file?: string;
  /** The one that the file's format adds. */
  expander?: Expander;
}

/** Gives the function that tells, in words to append to a message, what may be wrong with an unset name. */
export function adviser(workspace: Workspace): (name: string, use?: Use) => string {
  const { helper, syntax, build, settings, hidden, secrets, showsEnvironment } = workspace;
  const { variables } = workspace.project.reader;
  const given = new Map<string, string>();
  const evaluators = helper.delegates.filter((it) => "evaluate" in it);
  const isClaimed = (name: string): boolean =>
    evaluators.some(({ prefix }) => prefix && name.startsWith(prefix));
  /** In Ant's syntax all that stands between the braces is a name, so another tool's operator shows as an unset one. */
  const keepsUnset = !expandersOf(helper).some((it) => "onUnset" in it && it.onUnset);
  /** Shows what the syntax can do. It has no properties, and asks no store. */
  const probe = new PropertyHelper({
    delegates: [evaluators.filter(({ sync, pure }) => sync && pure), expandersOf(helper)],
  });
  let known: KnownNames | undefined;
  let fromBranches: ReturnType<typeof branchAdviser> | undefined;
  let prefixes: Set<string> | undefined;

  function isServed(name: string, sample: string | undefined): boolean {
    if (sample === undefined)
      return (
        isClaimed(name) || (name.includes("${") && helper.delegates.some((it) => "nests" in it && it.nests))
      );
    return probe.getProperty(sample) !== undefined;
  }

  /** Whether `:-` gives a default in a placeholder of the same form. */
  function hasDefaults(name: string, { placeholder = `\${${name}}`, expander }: Use): boolean {
    try {
      return probe.expand(placeholder.replace(name, "UNSET_NAME:-default"), { expander }) === "default";
    } catch (error) {
      if (error instanceof PropertyError) return false;
      throw error;
    }
  }

  function fromDelegates(name: string): string | undefined {
    // A build reads the environment by a task of its own.
    if (build && name.startsWith("env.") && helper.getPropertyNames().some((it) => it.startsWith("env.")))
      return undefined;
    const missing = NEEDS.filter(([, look, sample]) => look.test(name) && !isServed(name, sample));
    if (!missing.length) return undefined;
    if (!workspace.project.isNamed)
      return `it needs ${missing.map(([delegate]) => `"${delegate}"`).join(" and ")} ${IN_CONFIG}`;
    const flags = missing.map(([delegate]) => `--use ${delegate}`).join(" ");
    return `it needs ${keepsUnset && /^\w+:[-+?]/.test(name) ? "--syntax compose, or " : ""}${flags}`;
  }

  function fromSpelling(
    name: string,
    names: ReadonlySet<string>,
    file: string | undefined,
  ): string | undefined {
    if (names.has(name) && isEnvFile(file))
      return `this line does not see itself, those below it or a stronger .env file, so set ${name} further up`;
    const later = file && names.has(name) && settings.find((it) => it.name === name && it.file === file);
    if (later) return `line ${later.line} sets it, which this line does not see, so set it further up`;
    const spellings = [
      name.trim(),
      name.replace(/\[(\d+)\]/g, ".$1"),
      name.replace(/^env:/, "env."),
      name.replace(/^env[.:]/, ""),
    ];
    const right = spellings.find((it) => it !== name && names.has(it));
    if (right !== undefined) return `did you mean "${right}"?`;
    const variable = name.replace(/^env:/, "");
    if (showsEnvironment || !Object.hasOwn(variables, variable)) return undefined;
    const flag = isClaimed(`env.${variable}`) ? "" : " and add --use env";
    return `the environment has it: write \${env.${variable}}${flag}, or add --syntax ${isEnvFile(file) ? "dotenv" : "compose"}`;
  }

  function fromSyntax(name: string, known: KnownNames, use: Use): string | undefined {
    const { file } = use;
    if (keepsUnset && /^[A-Z_][A-Z\d_]*[-+?]/.test(name))
      return "for Compose's operators, add --syntax compose";
    const prefix = /^[\w.[\]-]+:/.exec(name)?.[0];
    if (!prefix || isClaimed(name)) return undefined;
    // Where names have colons, as in "section:key", this is just another one.
    prefixes ??= new Set([...known.names].map((it) => it.slice(0, it.indexOf(":") + 1)));
    if (prefixes.has(prefix) || (prefixes.size > Number(prefixes.has("")) && known.meantBy(name)))
      return undefined;
    const add = `no delegate answers "${prefix}", so add one ${workspace.project.isNamed ? "with --use PACKAGE or --use ./FILE" : IN_CONFIG}`;
    if (STORE.test(name)) return add;
    // Spring would not read the files of a syntax that has a parser of its own.
    const maySuitSpring = keepsUnset && !isEnvFile(file) && !syntax.parse && !syntax.readSettings;
    if (!maySuitSpring) return hasDefaults(name, use) ? `${add}, or for a default write "${prefix}-"` : add;
    const spring = "for a default after a colon, add --syntax spring";
    return /^[a-z]+:\D/.test(name) ? `${spring}; for a store, add its delegate with --use` : spring;
  }

  function advise(name: string, use: Use): string | undefined {
    const unseen = use.placeholder ? undefined : winnersOf(hidden).find((it) => it.name === name);
    if (unseen) return `${showPlace(unseen)} sets it, but ${unseen.hidden}`;
    const names = (): string[] => [...helper.getPropertyNames(), ...settings.map((it) => it.name)];
    known ??= new KnownNames(
      names().filter((it) => !secrets.isSecretItself(it)),
      syntax.plainName,
    );
    fromBranches ??= branchAdviser(workspace);
    const advice =
      fromSpelling(name, known.names, use.file) ??
      fromBranches(name) ??
      fromDelegates(name) ??
      fromSyntax(name, known, use);
    const meant = advice ? undefined : known.meantBy(name);
    return meant === undefined ? advice : `did you mean "${meant}"?`;
  }

  return (name, use = {}) => {
    const { placeholder = "", file } = use;
    if (/[\r\n]/.test(name)) return /^\W?\{/.test(placeholder) ? '; is a "}" missing?' : "";
    const key = `${file} ${name}`;
    if (!given.has(key)) given.set(key, advise(name, use) ?? "");
    const escaped = keepsUnset ? `write \\${placeholder}, or ` : "";
    const asText =
      isEnvFile(file) && /^\$\w/.test(placeholder) ? `for the text itself ${escaped}use single quotes` : "";
    const advice = given.get(key) ?? "";
    if (advice.endsWith("?") && asText) return `; ${advice} If not: ${asText}`;
    return [advice, asText].map((hint) => hint && `; ${hint}`).join("");
  };
}
