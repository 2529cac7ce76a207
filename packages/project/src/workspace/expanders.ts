import type { Delegate, PropertyHelper } from "@propertyhelper/core";

/** The delegates of a helper that find placeholders. */
export const expandersOf = ({ delegates }: PropertyHelper): Delegate[] =>
  delegates.filter((it) => "parsePropertyName" in it || "readPlaceholder" in it);
