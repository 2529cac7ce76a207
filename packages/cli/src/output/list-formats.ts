import { PropertyError } from "@propertyhelper/core";
import { escapes } from "@propertyhelper/escapes";

type Pairs = [name: string, value: string][];
type Warn = (message: string) => void;

/** Variables that run code when they are set, steer the commands that follow, or cannot be set. */
const SHELL_OWN =
  /^(_|PATH|IFS|CDPATH|PS\d|PROMPT_COMMAND|BASH(_\w+|OPTS|PID)?|(DY)?LD_\w+|SHELLOPTS|S?RANDOM|OPTIND|HISTCMD|MAILCHECK|SECONDS|LINENO|E?UID|PPID|GROUPS)$/;

/** Variables that zsh ties to others, acts on, or keeps for itself. */
const ZSH_OWN =
  /^((cd|f|mail|man|module_)?path|(F|MAIL|MODULE_)PATH|fignore|psvar|watch|argv|status|pipestatus|signals|histchars|prompt|[RS]?PROMPT\d?|RPS\d|options|commands|functions|aliases|builtins|modules|parameters|history|dirstack|\w+_functions|(READ)?NULLCMD|USERNAME|E?GID|ARGC|ARGV0|ZDOTDIR|HISTSIZE|SAVEHIST|ZSH_\w+)$/;

/** The forms that `list` can print. Each reads back to the same values. */
export const LIST_FORMATS: Record<"properties" | "json" | "shell", (pairs: Pairs, warn: Warn) => string> = {
  properties: (pairs: Pairs): string =>
    pairs.map(([name, value]) => `${escapeName(name)}=${escapes.properties(value)}\n`).join(""),
  json: (pairs: Pairs): string => `${JSON.stringify(Object.fromEntries(pairs), null, 2)}\n`,
  shell(pairs: Pairs, warn: Warn): string {
    const owners = new Map<string, string>();
    const lines = pairs.map(([property, value]) => {
      const variable = shellName(property, warn);
      if (owners.has(variable)) {
        throw new PropertyError(
          "ENCODING",
          `"${owners.get(variable)}" and "${property}" would both be the shell variable ${variable}; rename one of them.`,
        );
      }
      owners.set(variable, property);
      try {
        return `${variable}=${escapes.shell(value)}\n`;
      } catch (error) {
        throw (error as PropertyError).with({ property });
      }
    });
    return lines.join("");
  },
};

/** In a name, spaces and the signs that end it or start a comment need a backslash too. */
const escapeName = (name: string): string =>
  name.replace(/([ =:#!])|[^ =:#!]+/g, (part, sign) => (sign ? `\\${sign}` : escapes.properties(part)));

function shellName(property: string, warn: Warn): string {
  const name = property
    .replace(/\W/g, (character) =>
      character > "~" ? `u${character.charCodeAt(0).toString(16).padStart(4, "0")}` : "_",
    )
    .replace(/^(?=\d|$)/, "_");
  if (ZSH_OWN.test(name)) warn(`${name} means something to zsh, so do not eval "${property}" there.`);
  if (!SHELL_OWN.test(name)) return name;
  warn(`${name} means something to a shell, so "${property}" is listed as _${name}.`);
  return `_${name}`;
}
