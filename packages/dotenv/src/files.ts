import { statSync } from "node:fs";
import { resolve } from "node:path";

/** The `.env` files in a folder that count for a mode, the strongest first. */
export function envFiles(cwd: string, mode: string | undefined): string[] {
  const names = new Set([...(mode ? [`.env.${mode}.local`, `.env.${mode}`] : []), ".env.local", ".env"]);
  // A folder named .env is a Python environment.
  const exists = (path: string): boolean =>
    statSync(path, { throwIfNoEntry: false })?.isDirectory() === false;
  return Array.from(names, (name) => resolve(cwd, name)).filter(exists);
}
