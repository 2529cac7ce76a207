import { PropertyError } from "@propertyhelper/core";
import type { LoadEnvOptions } from "./load-env.js";

const OURS = Object.keys({
  cwd: true,
  mode: true,
  files: true,
  path: true,
  env: true,
  processEnv: true,
  override: true,
  strict: true,
  delegates: true,
  schema: true,
  secrets: true,
  limits: true,
  onWarning: true,
  signal: true,
  concurrency: true,
} satisfies Record<keyof LoadEnvOptions, true>);

/** A program that comes from dotenv may keep these, which do nothing here. */
const DOTENVS = ["quiet", "debug", "encoding", "fast", "DOTENV_KEY"];

/** A mistyped `override` or `path` would load other values than were meant. */
export function warnOfUnknownOptions(options: object, onWarning: (warning: PropertyError) => void): void {
  for (const name of Object.keys(options)) {
    if (OURS.includes(name) || DOTENVS.includes(name)) continue;
    const reason = `loadEnv has no option "${name}", so it is ignored; the options are ${OURS.join(", ")}.`;
    onWarning(new PropertyError("USAGE", reason));
  }
}
