import type { Setting } from "@propertyhelper/resolve";
import type { PlaceFinder } from "../api/place.js";
import { ownerOf, placeIn, type WrittenElement } from "../api/written-element.js";
import type { BuildFiles } from "./sources.js";

/** A text that Ant would expand. */
export interface Site {
  text: string;
  placeOf: PlaceFinder;
  /** The property whose value it is. */
  owner?: string;
  /** Absent in a property file. */
  element?: WrittenElement;
  /** The attribute of `element`, in lower case. */
  attribute?: string;
}

/** The elements whose text Ant takes as it is. */
const RAW_TEXT = /^(script\w*|groovy|description|replacetoken|replacevalue)$/;

/** The attributes and the text of an element. */
export function sitesOf(element: WrittenElement): Site[] {
  const { name, attributes, text } = element;
  const owner = ownerOf(element);
  const isStructure = name === "project" || name === "target" || name === "extension-point";
  const values = [...attributes].filter(([key]) => !isStructure && key !== "description");
  if (!RAW_TEXT.test(name)) values.push(["", text]);
  return values
    .filter(([, value]) => value.trim())
    .map(([key, value]) => ({
      text: value,
      owner,
      element,
      attribute: key.toLowerCase(),
      placeOf: (index) => placeIn(element, key, index),
    }));
}

/** The value of a setting in a property file. */
export const siteOfSetting = (setting: Setting, files: BuildFiles): Site => ({
  text: String(setting.value),
  owner: setting.name,
  placeOf: files.placesInValueOf(setting),
});
