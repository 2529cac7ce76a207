type Loaders = Readonly<Record<string, () => Promise<Record<string, unknown>>>>;

const DELEGATES: Loaders = {
  "@propertyhelper/evaluator-conditions": () => import("@propertyhelper/evaluator-conditions"),
  "@propertyhelper/evaluator-encodeurl": () => import("@propertyhelper/evaluator-encodeurl"),
  "@propertyhelper/evaluator-env": () => import("@propertyhelper/evaluator-env"),
  "@propertyhelper/evaluator-file": () => import("@propertyhelper/evaluator-file"),
  "@propertyhelper/evaluator-filters": () => import("@propertyhelper/evaluator-filters"),
  "@propertyhelper/evaluator-refid": () => import("@propertyhelper/evaluator-refid"),
  "@propertyhelper/evaluator-stringops": () => import("@propertyhelper/evaluator-stringops"),
  "@propertyhelper/evaluator-tostring": () => import("@propertyhelper/evaluator-tostring"),
  "@propertyhelper/evaluator-types": () => import("@propertyhelper/evaluator-types"),
  "@propertyhelper/expander-default": () => import("@propertyhelper/expander-default"),
  "@propertyhelper/expander-delimited": () => import("@propertyhelper/expander-delimited"),
  "@propertyhelper/expander-nested": () => import("@propertyhelper/expander-nested"),
  "@propertyhelper/expander-shell": () => import("@propertyhelper/expander-shell"),
  "@propertyhelper/local-properties": () => import("@propertyhelper/local-properties"),
  "@propertyhelper/preset-ant": () => import("@propertyhelper/preset-ant"),
  "@propertyhelper/preset-spring": () => import("@propertyhelper/preset-spring"),
  "@propertyhelper/system-properties": () => import("@propertyhelper/system-properties"),
};

/** Loaders for the delegates and tasks that come with the command, for the option `bundled` of `loadConfig`. */
export const bundledPackages: Loaders = {
  ...DELEGATES,
  "@propertyhelper/tasks-contrib": () => import("@propertyhelper/tasks-contrib"),
};
