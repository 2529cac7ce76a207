import type { Problem } from "@propertyhelper/project";

/** What `JSON.stringify` leaves as it is, though a terminal or a CI runner acts on it. */
const COMMAND_START = /[\x7f-\x9f\u2028\u2029]|#(?=#\w*\[)/g;

const escaped = (sign: string): string => `\\u${sign.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** Data as JSON that is safe to print into a log. */
export const jsonForLog = (data: object): string =>
  `${JSON.stringify(data, null, 2).replace(COMMAND_START, escaped)}\n`;

/** The problems as they are, for programs. */
export const jsonReport = (problems: readonly Problem[]): string => jsonForLog({ problems });
