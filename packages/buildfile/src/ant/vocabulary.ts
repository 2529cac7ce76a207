// What is known of the elements of Ant and ant-contrib, for where they are not evaluated.
import type { NamePattern } from "../api/task.js";

const words = (text: string): Set<string> => new Set(text.split(/\s+/));

/** Ant's types, which do nothing until they are asked for. */
export const ANT_TYPES =
  words(`allbutfirst allbutlast archives assertions chainedmapper classfileset compositemapper
  description difference extension extensionSet file files filterchain filterreader filterset first flattenmapper
  globmapper intersect last mappedresources mapper multirootfileset propertyset redirector regexp regexpmapper resources
  restrict selector sort string substitution tarfileset tokens union xmlcatalog zipfileset propertyresource javaresource`);

/** Control flow from Ant and ant-contrib, which sets only what the tasks inside it set. */
export const CONTAINERS = words(
  "if switch for foreach trycatch outofdate sshsession relentless limit forget",
);

/** The parts of a container that hold tasks. Its other children are conditions and data. */
export const BRANCHES = words("then else elseif case default sequential try catch finally parallel");

/** Tasks that set any name under their `prefix`. */
export const BULK_SETTERS = words("hostinfo");

/** Attributes that name a property to set. */
export const OUTPUT = /propert(y|yname)$|^(currentpriority|result|outputsources|outputtargets|alltargets)$/;

/** Those of an unknown task's values that may name a property to set. Each is a pattern, so that none is listed. */
export const namesAmong = (values: readonly string[], under = ""): NamePattern[] =>
  values.filter((it) => /^[\w.-]+$/.test(it)).map((it) => ({ prefix: under + it, suffix: it }));

/** Tasks of ant-contrib that set only what their attributes name. */
export const CONTRIB_TASKS = words(
  "var propertycopy propertyregex propertyselector math sortlist urlencode pathtofileset",
);

/** Tasks of ant-contrib whose `name` is a property to set. */
export const NAME_SETTERS = words("var propertycopy urlencode");

/** Tasks of ant-contrib that replace even a user property, with or without `override`. */
export const OVERRIDERS = words("var math");

/** Tasks of ant-contrib that run a target of the same build file. */
export const CALLERS = words("foreach runtarget antcallback");

/** The properties that only a running JVM or an installation gives, and that a build file cannot change. */
export const FROM_JVM =
  /^(java\.(vendor(\.url.*)?|home|version(\.date)?|(vm|runtime|specification)\.[a-z.]+|(class|library)\.path|class\.version)|sun\.(arch|boot|cpu|io|java|jnu|os)\..*|ant\.(home|library\.dir|core\.lib|java\.version|version)|native\.encoding|os\.version)$/;
