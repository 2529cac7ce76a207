import { existsSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { PropertyError } from "@propertyhelper/core";

/** What a module exports. */
export type Module = Record<string, unknown>;

const LOCK_FILES = {
  "pnpm-lock.yaml": "pnpm add",
  "yarn.lock": "yarn add",
  "bun.lock": "bun add",
  "package-lock.json": "npm install",
};

/** Imports a package or a path as a module in `folder` would, TypeScript included. `fallback` stands in for a missing one. */
export async function importFrom(
  folder: string,
  name: string,
  fallback?: () => Promise<Module>,
): Promise<Module> {
  const packageName = name.split("/", name.startsWith("@") ? 2 : 1).join("/");
  const isPath = name.startsWith(".") || isAbsolute(name);
  if (fallback && !findUp(folder, [join("node_modules", packageName)])) return unwrap(await fallback());

  const { createJiti } = await import("jiti");
  const jiti = createJiti(join(folder, "index.js"), { fsCache: false, interopDefault: false });
  const url =
    jiti.esmResolve(name, { try: true }) ??
    (isPath ? undefined : jiti.esmResolve(`./${name}`, { try: true }));
  if (!url) {
    const lockFile =
      findUp(folder, Object.keys(LOCK_FILES) as (keyof typeof LOCK_FILES)[]) ?? "package-lock.json";
    const advice = isPath
      ? `no such file in ${folder}`
      : `install it with: ${LOCK_FILES[lockFile]} ${packageName}`;
    throw new PropertyError("CONFIG", `cannot find "${name}"; ${advice}`);
  }
  try {
    return unwrap(await jiti.import<Module>(url));
  } catch (cause) {
    throw new PropertyError("CONFIG", `cannot load "${name}": ${messageOf(cause)}`, { cause });
  }
}

/** A CommonJS module is its own default export, unless it was compiled from one that has a default. */
function unwrap(module: Module): Module {
  const inner = Object(module.default) as Module;
  if (inner.__esModule) return inner;
  const isNamespace = "default" in module || Symbol.toStringTag in module || module.__esModule;
  return isNamespace ? module : { default: module, optionTypes: module.optionTypes };
}

/** The first line of what an error says. */
export function messageOf(error: unknown): string {
  const message =
    error instanceof PropertyError ? error.reason : error instanceof Error ? error.message : String(error);
  return message.split("\n", 1).join("");
}

function findUp<Name extends string>(folder: string, names: Name[]): Name | undefined {
  const found = names.find((name) => existsSync(join(folder, name)));
  return found ?? (dirname(folder) === folder ? undefined : findUp(dirname(folder), names));
}
