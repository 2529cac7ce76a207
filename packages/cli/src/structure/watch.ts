import type { Workspace } from "@propertyhelper/project";
import { type TemplateFile, wholeText } from "@propertyhelper/project";
import { SourceText } from "@propertyhelper/property-files";
import { partsOf } from "./insertions.js";
import { jsonBreaker } from "./json-breaker.js";
import { yamlBreaker } from "./yaml-breaker.js";

const STRUCTURED = /\.(?:(json)|ya?ml)(?:\.(?:in|te?mpl|tpl|template|dist|envsubst))?$/i;

/** Parsing takes a hundred times the memory of the text. */
const LONGEST_RESULT = 2 ** 21;

const FORMATS = {
  yaml: {
    breakerIn: yamlBreaker,
    reason: "This value changes the structure of the YAML; add --escape yaml to keep it a value.",
  },
  json: {
    breakerIn: jsonBreaker,
    reason:
      "This value changes the structure of the JSON; add --escape json, with the placeholder in double quotes, to keep it a value.",
  },
};

/** Looks on while a YAML or JSON template is filled as text. */
export interface StructureWatch {
  /** An `escape` that changes nothing. */
  hearValue(value: string): string;
  hearPiece(piece: string): void;
  /** Warns of the first value that has changed the structure. One flag mends them all. */
  end(): Promise<void>;
}

/** A watch, if the name of the template or of its result tells such a format. A long template is not held to be parsed. */
export function watchStructure(
  template: TemplateFile,
  destination: string | undefined,
  { helper, collector: { findings } }: Workspace,
): StructureWatch | undefined {
  const { file, isLong } = template;
  const ending = STRUCTURED.exec(file) ?? STRUCTURED.exec(destination ?? "");
  if (!ending || isLong) return undefined;
  const { breakerIn, reason } = FORMATS[ending[1] ? "json" : "yaml"];
  const values: string[] = [];
  let result = "";
  return {
    hearValue(value) {
      values.push(value);
      return value;
    },
    hearPiece(piece) {
      result += piece;
    },
    async end() {
      if (!values.length || result.length > LONGEST_RESULT || findings.some(({ level }) => level === "error"))
        return;
      const text = wholeText(template);
      const parts = partsOf(helper, text, result, values);
      const breaker = parts && (await breakerIn(parts));
      if (!breaker) return;
      const error = { code: "STRUCTURE", reason, file, offset: breaker.offset, reference: breaker.reference };
      findings.push({ level: "hint", error, template: new SourceText(text) });
    },
  };
}
