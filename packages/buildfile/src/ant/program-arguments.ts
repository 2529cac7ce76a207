import type { TaskElement } from "../api/task-element.js";
import { OUTPUT } from "./vocabulary.js";

/** Part of a command line, of a script or of an unknown task's attribute. */
interface Word {
  text: string;
  looksLikePath: boolean;
}

/** What one element tells a program. */
interface Arguments {
  /** The attributes that name a place to write. */
  destinations: string[];
  words: Word[];
  /** What a shell or the program may make of the words with wildcards, as patterns of Ant's. */
  globs: string[];
  /** The nested elements that tell it more. */
  children: TaskElement[];
}

const DESTINATION = /^(to|dest|out|output)(dir|directory|file)$|^(dest|out|output|error)$/;
const NO_PATH = /^(description|excludes|id|taskname)$|ref(id)?$/;

/** The attributes of Ant's own launchers that say what runs, and what it reads. */
const LAUNCH = /^(classname|executable|input|inputstring|jar|jvm|os|osfamily|sourcefile)$/;
const LAUNCHER = /^(apply|exec|execon|java|junit|redirector)$/;

/** Their patterns are no paths. */
const SELECTS_FILES = /(set|list|mapper)$/;

const LONGEST_PATH = 4096;

/** A word, and any `>` before it. */
const WORD = /(>\s*)?([^\s"'`=,;<>|&()]+)/g;

/** A word as a shell reads it, which quotes and backslashes hold together. */
const SHELL_WORD = /(?:"[^"]*"|'[^']*'|\\[ "']?|[^\s"'`\\;<>|&()]+)+/g;
const QUOTING = /"([^"]*)"|'([^']*)'|\\([ "'])/g;

/** A shell's `[abc]` and `{a,b}`. */
const CHOICE = /\[[^[\]/]+\]|(?<![$@])\{[^{},]*,[^{}]*\}/g;

export const isClassPath = (name: string): boolean => /(class|module)path/.test(name);

/** The `dir` of the task itself is where it runs, and the `file` of a nested element is known to be a path. */
export function argumentsOf(element: TaskElement, isTask: boolean): Arguments {
  const isInert = (key: string): boolean =>
    isClassPath(key) ||
    NO_PATH.test(key) ||
    OUTPUT.test(key) ||
    (isTask && key === "dir") ||
    (LAUNCHER.test(element.kind) && LAUNCH.test(key));
  const keys = element.keys.filter((key) => !isInert(key));
  const destinations = keys.filter((key) => DESTINATION.test(key) || (!isTask && key === "file"));
  const texts = keys.filter((key) => !destinations.includes(key)).map((key) => element.get(key) ?? "");
  const [given, written] = [texts.flatMap(wordsOf), wordsOf(element.text)];
  // In a script, a lone `*` or `/*` is an operator or starts a comment.
  const mayBeGlobs = [...given, ...written.filter(({ text }) => /\w/.test(text))];
  return {
    destinations,
    words: [...given, ...written].filter(({ text }) => !/[*?]/.test(text)),
    globs: [...new Set(mayBeGlobs.flatMap(globsOf))],
    children: element.children.filter(({ kind }) => !isClassPath(kind) && !SELECTS_FILES.test(kind)),
  };
}

function wordsOf(whole: string): Word[] {
  const words = Array.from(whole.matchAll(WORD), ([, arrow, text = ""]) => ({
    text,
    looksLikePath: arrow !== undefined || (!text.startsWith("-") && /[./\\]/.test(text)),
  }));
  // A path may hold spaces.
  const phrases = words.length > 1 ? [whole, ...shellWordsOf(whole)] : [];
  const known = new Set(words.map(({ text }) => text));
  const others = phrases.filter((text) => !known.has(text) && !text.includes("\n"));
  return [
    ...words,
    ...others.map((text) => ({ text, looksLikePath: text !== whole && /^[^-].*\.\w+$/.test(text) })),
  ]
    .filter(({ text }) => text && text.length <= LONGEST_PATH)
    .flatMap((word) => [word, ...joinedTo(word.text)]);
}

/** What is quoted may be a command line again, as after `sh -c`. */
function shellWordsOf(line: string, depth = 3): string[] {
  return (line.match(SHELL_WORD) ?? []).flatMap((quoted) => {
    const word = quoted.replace(QUOTING, "$1$2$3");
    return word !== quoted && depth > 1 ? [word, ...shellWordsOf(word, depth - 1)] : [word];
  });
}

/** The paths that may be joined to an option, as in `-ofile`, `-czffile`, `--out=file` and `/out:file`. */
function joinedTo(option: string): Word[] {
  const letters = /^-[a-z]{1,4}/i.exec(option)?.[0].length ?? 0;
  const tails = [2, 3, 4, 5].filter((start) => start <= letters).map((start) => option.slice(start));
  const value = /^[-/]?[\w.-]+=(.+)|^[-/][\w.-]+:(.+)/.exec(option)?.slice(1).join("");
  return (value ? [value] : tails)
    .filter(Boolean)
    .map((text, index) => ({ text, looksLikePath: index === 0 && /[./\\]/.test(text) }));
}

/** A pattern without a folder may be meant for any, as by `find -name`. What it matches may be a folder. */
function globsOf({ text }: Word): string[] {
  const glob = text.replace(CHOICE, (choice) => (choice.startsWith("[") ? "?" : "*"));
  if (!/[*?]/.test(glob)) return [];
  return [/[\\/]/.test(glob) ? `${glob}/**` : `**/${glob}/**`];
}
