import { expect, test } from "vitest";
import { dotenvSyntax } from "./index.js";

const { parse, withoutComments, claims } = dotenvSyntax();

test("each setting has the places of its name and of its value", () => {
  const text = "A=1\r\n  export B = \"x\r\ny\"\nC: 'z'";
  const places = parse({ format: "env", text }).map(({ nameAt, valueAt }) =>
    [nameAt, valueAt].map(({ line, column }) => `${line}:${column}`).join(" "),
  );
  expect(places).toEqual(["1:1 1:3", "2:10 2:15", "4:1 4:5"]);
});

test("comments and literal values become blanks, in a .env file alone", () => {
  const text = "# $A\r\nB=$B#b # $C\r\nD='$D\n$E'#$F\rG=\"# $G\" #\nH=`$H`";
  const seen = '    \r\nB=$B#b     \r\nD=   \n      \rG="# $G"  \nH=    ';
  expect(withoutComments(text, "app/.env.template")).toBe(seen);
  expect(withoutComments(text, ".env/notes.txt")).toBe(text);
  expect(withoutComments("A='$A'\n$B $C=1 # $D", ".env")).toBe("A=    \n$B $C=1     ");
});

const claimsOf = (files) => claims(Object.keys(files), { folder: ".", read: async (name) => files[name] });

test.each([
  ["Laravel", { artisan: "" }],
  ["Laravel", { "composer.json": '{"require": {"laravel/framework": "^12"}}' }],
  ["Symfony", { "symfony.lock": "{}" }],
  ["Symfony", { "composer.json": '{"require": {"symfony/dotenv": "^7"}}' }],
])("the .env files of %s are one claim that is not checked: %j", async (framework, files) => {
  expect(await claimsOf({ ...files, ".env": "", ".env.test": "", ".env.example": "" })).toEqual([
    { files: [".env", ".env.example", ".env.test"], unchecked: expect.stringContaining(framework) },
  ]);
  expect(await claimsOf(files)).toEqual([]);
});

test("another PHP project's .env is checked", async () => {
  expect(await claimsOf({ "composer.json": "{}", ".env": "" })).toEqual([{ files: [".env"], examples: [] }]);
});
