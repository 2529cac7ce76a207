/** A key or a value in YAML, before it is given a meaning. */
export interface YamlScalar {
  /** Its text, with the escapes of its quotes undone. */
  text: string;
  /** It has no quotes and is no block, so it may be a number, a boolean or `null`. */
  isPlain: boolean;
  /** Its tag in full, such as `tag:yaml.org,2002:str`. */
  tag?: string;
  /** The dotted name of a value. A key has none. */
  name?: string;
  /** The line of its entry. */
  line: number;
}

/** Where a tool reads YAML in a way of its own. */
export interface YamlRules {
  /** Gives a scalar's text, or `undefined` to leave a value out. By default it keeps its spelling, and `null` is empty. */
  scalar?(scalar: YamlScalar): string | undefined;
  /** The only tags that it takes, in full. */
  tags?: readonly string[];
  /** Hears of each node that has a tag, with the index of its document. */
  onTag?(tag: string, path: readonly (string | number)[], document: number): void;
  /** Refuses a key that stands twice in one map. */
  uniqueKeys?: boolean;
  /** Makes an empty list or map an entry with the empty value. */
  keepsEmpty?: boolean;
}
