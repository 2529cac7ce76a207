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
  /** The nested elements that tell it more. */
  children: TaskElement[];
}

const DESTINATION = /^(to|dest|out|output)(dir|directory|file)$|^(dest|out|output|error)$/;
const NO_PATH = /^(description|id|taskname)$|ref(id)?$/;

/** The attributes of Ant's own launchers that say what runs, and what it reads. */
const LAUNCH = /^(classname|executable|input|inputstring|jar|jvm|os|osfamily|sourcefile)$/;
const LAUNCHER = /^(apply|exec|execon|java|junit|redirector)$/;

/** Their patterns are no paths. */
const SELECTS_FILES = /(set|list|mapper)$/;

const LONGEST_PATH = 4096;

/** A word, and any `>` before it. */
const WORD = /(>\s*)?([^\s"'`=,;<>|&()]+)/g;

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
  return {
    destinations,
    words: [...texts, element.text].flatMap(wordsOf).filter(({ text }) => text.length <= LONGEST_PATH),
    children: element.children.filter(({ kind }) => !isClassPath(kind) && !SELECTS_FILES.test(kind)),
  };
}

function wordsOf(whole: string): Word[] {
  const words = Array.from(whole.matchAll(WORD), ([, arrow, text = ""]) => ({
    text,
    looksLikePath: arrow !== undefined || (!text.startsWith("-") && /[./\\]/.test(text)),
  }));
  // A path may hold spaces.
  const mayBeOnePath = words.length > 1 && !whole.includes("\n");
  return mayBeOnePath ? [...words, { text: whole, looksLikePath: false }] : words;
}
