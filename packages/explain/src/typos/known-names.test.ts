import { expect, test } from "vitest";
import { KnownNames } from "./known-names.js";
import { suggest } from "./suggest.js";

test.each(["tag", "host", "ports", "db.url", "app.name"])(
  "every single edit of %s is a typo for it",
  (name) => {
    const known = new KnownNames([name, "unrelated"]);
    for (let at = 0; at <= name.length; at++) {
      const [head, tail] = [name.slice(0, at), name.slice(at)];
      const edits = [
        `${head}z${tail}`,
        head + tail.slice(1),
        `${head}z${tail.slice(1)}`,
        head + tail.charAt(1) + tail.charAt(0) + tail.slice(2),
      ];
      for (const typo of edits.filter((it) => it !== name)) expect(known.meantBy(typo), typo).toBe(name);
      expect(known.meantBy(`${head}zz${tail}`)).toBeUndefined();
    }
  },
);

test.each([
  ["shop_tag", "SHOP_TAG", true],
  ["uid", "UID", true],
  ["shop_tga", "SHOP_TAG", false],
  ["pasword_fiel", "password_file", false],
  ["HOST_1", "HOST_2", false],
  ["HOST", "HOST2", false],
  ["HTTP_PORT", "HTTPS_PORT", false],
  ["APP_UID", "APP_GID", false],
  ["db", "dc", false],
])("whether %s is a typo for %s is the same by both routes: %s", (written, known, isTypo) => {
  expect(new KnownNames([known]).meantBy(written)).toBe(isTypo ? known : undefined);
  expect(suggest(written, [known])).toBe(isTypo ? known : undefined);
});

test("the index finds what a comparison with every name finds", () => {
  const words = (length) =>
    length ? words(length - 1).flatMap((it) => [..."aAb1"].map((c) => it + c)) : [""];
  const all = [1, 2, 3, 4, 5].flatMap(words);
  const names = all.filter((_, index) => index % 23 === 0);
  const known = new KnownNames(names);
  const others = all.filter((it) => !names.includes(it));
  expect(others.map((it) => known.meantBy(it))).toEqual(others.map((it) => suggest(it, names)));
});

test("a value does not mean the key that it belongs to", () => {
  expect(new KnownNames(["port", "ports"]).meantBy("PORT", "port")).toBeUndefined();
  expect(new KnownNames(["port", "ports"]).meantBy("portz", "port")).toBe("ports");
});

test("where keys have several spellings, a variable is no typo for a key in small letters", () => {
  const known = new KnownNames(["profile", "maxSize"], (name) => name.replaceAll("-", "").toLowerCase());
  expect(known.meantBy("PROFILE")).toBeUndefined();
  expect(known.meantBy("max-sise")).toBe("maxSize");
});
