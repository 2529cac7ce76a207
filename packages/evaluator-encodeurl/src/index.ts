import type { PropertyEvaluator } from "@propertyhelper/core";
import { encodeUrl } from "./encode-url.js";

/** Options of `encodeUrlEvaluator`. */
export interface EncodeUrlOptions {
  /** What stands between `encodeURL` and the URL. Defaults to `":"`. */
  delimiter?: string;
}

/** The options that a config may give. */
export const optionTypes = { delimiter: "string" } as const;

/** Expands `${encodeURL:https://example.org/a b}` to the URL, percent-encoded. What is no URL stays unset. */
export function encodeUrlEvaluator({ delimiter = ":" }: EncodeUrlOptions = {}): PropertyEvaluator {
  const prefix = `encodeURL${delimiter}`;
  return {
    name: "encodeURL",
    prefix,
    pure: true,
    sync: true,
    steady: true,
    evaluate: (name) => encodeUrl(name.slice(prefix.length)),
  };
}

export default encodeUrlEvaluator;
