import { expect, test } from "vitest";
import { encodeUrlEvaluator } from "./index.js";

// The answers are those of java.net.URL and java.net.URI in OpenJDK 17.
test.each([
  ["http://h/a%20b?q=%z[]|#%20#[]", "http://h/a%2520b?q=%25z[]%7C#%2520%23[]"],
  ['http://u s:p@h/[x]\\^"', "http://u%20s:p@h/%5Bx%5D%5C%5E%22"],
  ["HTTP://H.org:080/a/../b", "http://H.org:80/a/../b"],
  ["file:/a b", "file:///a%20b"],
  ["ftp://[::1]/e\u0301", "ftp://[::1]/%C3%A9"],
  ...["no url", "foo://h/a", "http://h_x/", "http://h:x/", "file:a", "http://", "http://1.2.3.999/"].map(
    (text) => [text, undefined],
  ),
])("%s", (url, expected) =>
  expect(encodeUrlEvaluator({ delimiter: "|" }).evaluate(`encodeURL|${url}`)).toBe(expected),
);
