import { PropertyError } from "@propertyhelper/core";
import { ESCAPES } from "./escapes.js";
import { report } from "./terminal.js";

type Pairs = [name: string, value: string][];

const LETTERS: Record<string, string> = { "\t": "t", "\n": "n", "\r": "r", "\f": "f" };

/** Variables that run code when they are set, steer the commands that follow, or cannot be set. */
const SHELL_OWN =
  /^(_|PATH|IFS|CDPATH|PS\d|PROMPT_COMMAND|BASH(_\w+|OPTS|PID)?|(DY)?LD_\w+|SHELLOPTS|S?RANDOM|OPTIND|HISTCMD|MAILCHECK|SECONDS|LINENO|E?UID|PPID|GROUPS)$/;

/** The forms that `list` can print. Each reads back to the same values. */
export const LIST_FORMATS = {
  properties: (pairs: Pairs): string =>
    pairs
      .map(
        ([name, value]) =>
          `${escapeProperty(name, /[ =:#!\\]|[^ -~]/g)}=${escapeProperty(value, /^ | $|\\|[^ -~]/g)}\n`,
      )
      .join(""),
  json: (pairs: Pairs): string => `${JSON.stringify(Object.fromEntries(pairs), null, 2)}\n`,
  shell(pairs: Pairs): string {
    const owners = new Map<string, string>();
    const lines = pairs.map(([property, value]) => {
      const variable = shellName(property);
      if (owners.has(variable)) {
        throw new PropertyError(
          "ENCODING",
          `"${owners.get(variable)}" and "${property}" would both be the shell variable ${variable}`,
        );
      }
      owners.set(variable, property);
      try {
        return `${variable}=${ESCAPES.shell(value)}\n`;
      } catch (error) {
        throw (error as PropertyError).with({ property });
      }
    });
    return lines.join("");
  },
};

const hex = (character: string): string => character.charCodeAt(0).toString(16).padStart(4, "0");

/** Pure ASCII, which reads the same in every encoding that a reader may assume. */
function escapeProperty(text: string, special: RegExp): string {
  return text.replace(
    special,
    (character) => `\\${LETTERS[character] ?? (/[ -~]/.test(character) ? character : `u${hex(character)}`)}`,
  );
}

function shellName(property: string): string {
  const name = property
    .replace(/\W/g, (character) => (character > "~" ? `u${hex(character)}` : "_"))
    .replace(/^(?=\d|$)/, "_");
  if (!SHELL_OWN.test(name)) return name;
  report("warning", `${name} means something to a shell, so "${property}" is listed as _${name}`);
  return `_${name}`;
}
