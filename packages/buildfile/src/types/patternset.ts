import { readFileSync } from "node:fs";
import type { Configured } from "../configured.js";
import { fail } from "../place.js";
import { statOf } from "../stat.js";
import { following } from "./collection.js";

type Kind = "include" | "exclude";

/** Include and exclude patterns. Their `if` and `unless` are tested when they are asked for. */
export interface PatternSet {
  patterns(): Record<Kind, string[]>;
  toString(): string;
}

export const PATTERN_ATTRIBUTES = "includes excludes includesfile excludesfile";
export const PATTERN_ELEMENTS = "include exclude includesfile excludesfile patternset";

/** The patterns of a `<patternset>`, or of an element that is one implicitly. */
export function patternSet(node: Configured): PatternSet {
  if (node.values.has("refid")) {
    const patterns = following(
      node,
      (target) =>
        (target as PatternSet).patterns?.() ?? fail(node, `"${node.get("refid")}" is not a patternset`),
    );
    return { patterns, toString: following(node, String) };
  }
  const { helper, build } = node.project;
  const inner = node.all("patternset").map(patternSet);
  const inline = (kind: Kind): string[] => node.get(`${kind}s`)?.split(/[, ]+/).filter(Boolean) ?? [];

  function fromFile(path: string): string[] {
    build.suspect(build.written.changed(path, false));
    if (!statOf(path)?.isFile()) fail(node, `cannot find the pattern file ${path}`);
    return readFileSync(path, "utf8")
      .replace(/^\uFEFF/, "")
      .split(/\r\n?|\n/)
      .filter(Boolean)
      .map((line) => helper.expand(line));
  }

  function own(kind: Kind): string[] {
    const files = [
      node.path(`${kind}sfile`) ?? [],
      node
        .all(`${kind}sfile`)
        .filter((it) => it.passes())
        .map((it) => it.path("name") ?? []),
    ];
    return [
      ...inline(kind),
      ...node
        .all(kind)
        .filter((it) => it.passes())
        .map((it) => it.get("name") ?? ""),
      ...files.flat(2).flatMap(fromFile),
    ].filter(Boolean);
  }

  function describe(kind: Kind): string {
    const entries = node.all(kind).map((it) => {
      const gates = ["if", "unless"].flatMap((gate) =>
        it.values.has(gate) ? `${gate}->${it.get(gate)}` : [],
      );
      return [it.get("name") ?? "noname", ...(gates.length ? [gates.join(";")] : [])].join(":");
    });
    return `${kind}s: [${[...inline(kind), ...entries, ...inner.flatMap((it) => it.patterns()[kind])].join(", ")}]`;
  }

  return {
    patterns() {
      if (node.name === "patternset") node.accept(PATTERN_ATTRIBUTES, PATTERN_ELEMENTS);
      const sets = [
        { include: own("include"), exclude: own("exclude") },
        ...inner.map((it) => it.patterns()),
      ];
      return { include: sets.flatMap((it) => it.include), exclude: sets.flatMap((it) => it.exclude) };
    },
    toString: () => `patternSet{ ${describe("include")} ${describe("exclude")} }`,
  };
}
