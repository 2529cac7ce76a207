import type { Syntax } from "@propertyhelper/resolve";

/** `${app-id}`, unless its `$` is escaped. */
const DASHED = /\$\{(?<=(?:^|[^$])(?:\$\$){0,8}\$\{)([A-Za-z_]\w{0,128})-([\w.-]{1,128})\}/g;

/** To Compose, `${app-id}` is `app` with the default `id`, even where `app-id` is set. */
export const dashedNames: Syntax["caveatsIn"] = (text, isSet) =>
  [...text.matchAll(DASHED)]
    .filter(([, name, fallback]) => isSet(`${name}-${fallback}`))
    .map(({ 0: reference, 1: name, 2: fallback, index: offset }) => ({
      reason: `Compose reads the dash as the start of a default for ${name}, so the property ${name}-${fallback} is not used; write both with "_".`,
      reference,
      offset,
    }));
