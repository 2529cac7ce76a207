import type { Problem } from "@propertyhelper/project";

/** The problems as they are, for programs. */
export const jsonReport = (problems: readonly Problem[]): string =>
  `${JSON.stringify({ problems }, null, 2)}\n`;
