import * as config from "@propertyhelper/config";
import type { PropertyHelper } from "@propertyhelper/core";
import * as loader from "@propertyhelper/loader";
import { bundledPackages } from "@propertyhelper/project";

/** Finds the nearest config and sets up its helper. The project's own delegates need no install of their own. */
export function loadConfig(options?: config.LoadOptions): Promise<config.LoadedConfig> {
  return config.loadConfig({ bundled: bundledPackages, ...options });
}

/** The first half of `loadConfig`, for a program that resolves the settings itself. */
export function prepareConfig(options?: config.PrepareOptions): Promise<config.PreparedConfig> {
  return config.prepareConfig({ bundled: bundledPackages, ...options });
}

/** Gives a helper with the nearest config's delegates and properties, and refuses a config that has more. */
export function loadHelper(options?: loader.LoadHelperOptions): Promise<PropertyHelper> {
  return loader.loadHelper({ bundled: bundledPackages, ...options });
}
