import { expect, test } from "vitest";
import { KnownNames } from "./known-names.js";

test.each(["tag", "host", "ports", "db.url", "app.name"])(
  "every single edit of %s is a slip for it",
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
      for (const slip of edits.filter((it) => it !== name)) expect(known.meantBy(slip), slip).toBe(name);
      expect(known.meantBy(`${head}zz${tail}`)).toBeUndefined();
    }
  },
);
