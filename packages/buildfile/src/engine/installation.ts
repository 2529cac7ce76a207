import { existsSync, readFileSync, realpathSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import type { PropertyEnumerator, PropertyEvaluator } from "@propertyhelper/core";
import { featureVersion } from "../ant/versions.js";
import { FROM_JVM } from "../ant/vocabulary.js";
import { zipEntry } from "./zip-entry.js";

type Env = Readonly<Record<string, string | undefined>>;
type MayRead = (path: string) => boolean;

/** The properties that describe Ant and Java. They come from the installations' files: nothing is started. */
export function installationProperties(
  env: Env,
  mayRead: MayRead = () => true,
): PropertyEvaluator & PropertyEnumerator {
  let found: Map<string, string> | undefined;
  const all = (): Map<string, string> => {
    found ??= new Map(Object.entries({ ...findAnt(env, mayRead), ...findJava(env, mayRead) }));
    return found;
  };
  return {
    name: "installation",
    overridable: true,
    pure: true,
    evaluate: (name) => (FROM_JVM.test(name) ? all().get(name) : undefined),
    getPropertyNames: () => all().keys(),
  };
}

function findAnt(env: Env, mayRead: MayRead): Record<string, string> {
  const home = [env.ANT_HOME, homeOnPath(env, "ant")].find(
    (it) => it && existsSync(join(it, "lib", "ant.jar")),
  );
  if (!home || !mayRead(join(home, "lib", "ant.jar"))) return {};
  const stamp = zipEntry(join(home, "lib", "ant.jar"), "org/apache/tools/ant/version.txt") ?? "";
  const [version, date] = [/^VERSION=(.*)/m, /^DATE=(.*)/m].map((line) => line.exec(stamp)?.[1]);
  return {
    ...(version && date ? { "ant.version": `Apache Ant(TM) version ${version} compiled on ${date}` } : {}),
    "ant.home": home,
    "ant.library.dir": resolve(home, "lib"),
    "ant.core.lib": resolve(home, "lib", "ant.jar"),
  };
}

function findJava(env: Env, mayRead: MayRead): Record<string, string> {
  const given = env.JAVA_HOME || homeOnPath(env, "java");
  // Up to Java 8 the runtime is a folder inside the JDK, and the release file lies above it.
  const release =
    given &&
    [given, dirname(given)].map((it) => join(it, "release")).find((it) => mayRead(it) && existsSync(it));
  const version = release && /^JAVA_VERSION="?([^"\r\n]+)/m.exec(readFileSync(release, "utf8"))?.[1];
  if (!given || !version || !existsSync(given)) return {};
  const feature = featureVersion(version);
  const home = realpathSync(existsSync(join(given, "jre")) ? join(given, "jre") : given);
  return {
    "java.home": home,
    "java.version": version,
    "java.specification.version": feature,
    "ant.java.version": feature,
  };
}

/** The folder above the `bin` that really holds a command. */
function homeOnPath(env: Env, command: string): string | undefined {
  const folders = (env.PATH ?? env.Path ?? "").split(delimiter).filter(Boolean);
  const path = folders
    .flatMap((folder) => [join(folder, command), join(folder, `${command}.exe`)])
    .find((it) => existsSync(it));
  return path && dirname(dirname(realpathSync(path)));
}
