import * as config from "@propertyhelper/config";
import { bundledPackages } from "@propertyhelper/project";

/** Finds the nearest config and sets up its helper. The project's own delegates need no install of their own. */
export function loadConfig(options?: config.LoadOptions): Promise<config.LoadedConfig> {
  return config.loadConfig({ bundled: bundledPackages, ...options });
}

/** The first half of `loadConfig`, for a program that resolves the settings itself. */
export function prepareConfig(options?: config.PrepareOptions): Promise<config.PreparedConfig> {
  return config.prepareConfig({ bundled: bundledPackages, ...options });
}
