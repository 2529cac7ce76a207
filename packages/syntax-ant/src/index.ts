import { antPreset } from "@propertyhelper/preset-ant";
import type { Syntax } from "@propertyhelper/resolve";
import { systemProperties } from "@propertyhelper/system-properties";
import { claimBuildFile } from "./claims.js";

/** Ant's placeholders, with Java's system properties. It does not read the environment. */
export function antSyntax(): Syntax {
  return { name: "ant", delegates: [antPreset(), systemProperties()], claims: claimBuildFile };
}

export default antSyntax;
