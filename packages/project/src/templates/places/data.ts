// The formats for data. They have an escape for every place that a value belongs in.
import { PropertyError } from "@propertyhelper/core";
import { escapes } from "@propertyhelper/escapes";
import { BLOCK_COMMENT, LINE_COMMENT, type Place, type PlaceFormat } from "./place.js";

const AS_TEXT = "add --escape none to put it in as it is";

function asJsonValue(value: string): string {
  try {
    JSON.parse(value);
    return value;
  } catch {
    const reason = `Outside quotes, a value must be one JSON value, such as a number; put the placeholder in double quotes, or ${AS_TEXT}.`;
    throw new PropertyError("STRUCTURE", reason);
  }
}

const IN_JSON: Record<string, Place> = {
  '"': { where: "in a string", signs: /(["\r\n])|\\./g, escape: escapes.json },
  "//": LINE_COMMENT,
  "/*": BLOCK_COMMENT,
};

export const json: PlaceFormat = {
  outermost: {
    where: "outside quotes",
    signs: /"|\/[/*]/g,
    inner: ([sign]) => IN_JSON[sign],
    escape: asJsonValue,
  },
  // Even a plain word is wrong outside quotes.
  special: /^/,
  remedy: AS_TEXT,
};

const IN_XML: Record<string, Place> = {
  "<![CDATA[": { where: "in a CDATA section", signs: /(\]\]>)/g, ends: /\]\]>/ },
  "<!--": { where: "in a comment", signs: /(-->)/g, ends: /--/ },
};

export const xml: PlaceFormat = {
  outermost: {
    where: "in XML",
    signs: /<!\[CDATA\[|<!--/g,
    inner: ([sign]) => IN_XML[sign],
    escape: escapes.xml,
  },
  special: /[&<>"']|--|[^ -\uD7FF]/,
  remedy: AS_TEXT,
};

const VALUE: Place = { where: "in a value", signs: /([\r\n])|\\(?:\r\n|.)/gs, escape: escapes.properties };

export const properties: PlaceFormat = {
  outermost: {
    where: "in a key",
    signs: /[=:#!]|\\./gs,
    inner: ([sign]) => (sign.length === 1 ? VALUE : undefined),
    escape: (key) =>
      key.replace(/([ =:#!])|[^ =:#!]+/g, (part, sign) => (sign ? `\\${sign}` : escapes.properties(part))),
  },
  special: /[ =:#!\\]|[^ -~]/,
  remedy: AS_TEXT,
};
