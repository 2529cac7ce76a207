import os from "node:os";
import path from "node:path";
import type { PropertyEnumerator, PropertyEvaluator } from "@propertyhelper/core";

const OS_NAMES: Record<string, string> = { Darwin: "Mac OS X", Windows_NT: "Windows" };
const ARCHITECTURES: Record<string, string> = {
  x64: process.platform === "darwin" ? "x86_64" : "amd64",
  ia32: process.platform === "win32" ? "x86" : "i386",
  arm64: "aarch64",
  ppc64: os.endianness() === "LE" ? "ppc64le" : "ppc64",
  loong64: "loongarch64",
};

/** Each is read when it is asked for, as most programs ask for none. */
const PROPERTIES = new Map<string, () => string | undefined>([
  ["os.name", osName],
  ["os.arch", () => ARCHITECTURES[process.arch] ?? process.arch],
  ["os.version", osVersion],
  ["file.separator", () => path.sep],
  ["path.separator", () => path.delimiter],
  ["line.separator", () => os.EOL],
  ["file.encoding", () => "UTF-8"],
  ["java.io.tmpdir", () => (process.platform === "linux" ? "/tmp" : os.tmpdir())],
  ["user.dir", () => process.cwd()],
  ["user.home", () => account()?.homedir ?? os.homedir()],
  ["user.name", () => account()?.username ?? "?"],
  ["user.language", () => locale().language],
  ["user.country", () => locale().region],
]);

/** Java's system properties: `os.name`, `user.home` and the rest. A file cannot change one, but a user property can. */
export function systemProperties(): PropertyEvaluator & PropertyEnumerator {
  return {
    name: "system",
    overridable: true,
    pure: true,
    sync: true,
    steady: true,
    reserved: [...PROPERTIES.keys()],
    evaluate: (name) => PROPERTIES.get(name)?.(),
    getPropertyNames: () => [...PROPERTIES].flatMap(([name, read]) => (read() === undefined ? [] : name)),
  };
}

function osName(): string {
  const edition = process.platform === "win32" && /^Windows (Server )?\d[\d.]*/.exec(os.version())?.[0];
  return edition || (OS_NAMES[os.type()] ?? os.type());
}

/** Java gives the product's version, where Node gives the kernel's. A Mac's kernel does not tell it. */
function osVersion(): string | undefined {
  if (process.platform === "darwin") return undefined;
  return process.platform === "win32" ? os.release().split(".", 2).join(".") : os.release();
}

/** A container's user may have no entry in the account database. */
function account(): os.UserInfo<string> | undefined {
  try {
    return os.userInfo();
  } catch {
    return undefined;
  }
}

function locale(): { language: string; region?: string } {
  if (process.platform !== "linux") return new Intl.Locale(Intl.DateTimeFormat().resolvedOptions().locale);
  const setting = process.env.LC_ALL || process.env.LC_MESSAGES || process.env.LANG || "C";
  if (setting === "C" || setting === "POSIX") return { language: "en", region: "US" };
  const [, language = "en", region] = /^([a-z]{2,3})(?:_([A-Z]{2}))?/.exec(setting) ?? [];
  return { language, region };
}

export default systemProperties;
