// A template's name chooses how values go into it.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { command } from "../../../tests/command.js";
import { folder } from "../../../tests/fixtures.js";

const fill = (name, template, V, ...more) =>
  command(folder({ [name]: template }), ["expand", name, "--syntax", "compose", ...more], { env: { V } });

test.each([
  ["c.yaml", "a: $V # $V", "ab #cd", 'a: "ab #cd" # $V'],
  ["C.YML.in", "a: [$V]", "1, 2", 'a: ["1, 2"]'],
  ["c.json", '{"a": "$V\\"$V"}', 'C:\\"', '{"a": "C:\\\\\\"\\"C:\\\\\\""}'],
  ["c.json.template", '{"a": $V}', '["a", 1]', '{"a": ["a", 1]}'],
  ["c.json", '// "\n{"a": "$V"}', "word", '// "\n{"a": "word"}'],
  ["c.json", '["${U:-a\\nb}", "${U:-a"b}"]', "", '["a\\nb", "a\\"b"]'],
  ["c.xml", "<a b='$V'><![CDATA[$V]]>${U:-&lt;}</a>", "'&", "<a b='&apos;&amp;'><![CDATA['&]]>&lt;</a>"],
  ["c.properties", "a=$V", "C:\\x\nb=1", "a=C:\\\\x\\nb=1"],
  ["c.html", '<a title="$V">$V</a>', "Ada's & co >", "<a title=\"Ada's & co >\">Ada's & co ></a>"],
  ["c.html", "<script>const a = $V;</script>", '{"a": 1}', '<script>const a = {"a": 1};</script>'],
  ["c.sh", "# it's\nA='$V' # $V", 'a "b" $c', '# it\'s\nA=\'a "b" $c\' # a "b" $c'],
  ["c.sh", 'echo "$$(x "$V") $V"', "it's; a", 'echo "$(x "it\'s; a") it\'s; a"'],
  ["c.sh", "cat <<END\nit's $V\nEND\n", 'a\n"b"', 'cat <<END\nit\'s a\n"b"\nEND\n'],
  ["c.sh", "run ${U:--a -b}", "", "run -a -b"],
  [
    "c.sql",
    "-- it's\nSELECT 'it''s $V', 'C:\\', '$V'",
    'a;"b--',
    "-- it's\nSELECT 'it''s a;\"b--', 'C:\\', 'a;\"b--'",
  ],
  ["c.properties", "$V=$V\n$V = 1", "a b:", "a\\ b\\:=a b:\na\\ b\\: = 1"],
  ["c.html", "<script>f($V)</script>", '{"a": "b; c"}', '<script>f({"a": "b; c"})</script>'],
  ["c.sql", "# don't\nSELECT '$V'", "a;b", "# don't\nSELECT 'a;b'"],
  ["c.txt", "'$V'", "'\n<", "''\n<'"],
])("%s with %j takes %j", (name, template, value, stdout) => {
  expect(fill(name, template, value)).toMatchObject({ status: 0, stdout, stderr: "" });
});

test.each([
  ["c.yaml", "a: 1\n$V\n", "b: 2"],
  ["c.json", '{"a": $V}', "word"],
  ["c.json", '{"a": $V}', ""],
  ["c.xml", "<![CDATA[$V]]>", "]]><a/>"],
  ["c.xml", "<!-- $V -->", "-->"],
  ["c.html", "<p>$V</p>", "<b>"],
  ["c.html", '<a href="$V">', '" onclick="x'],
  ["c.html", "<a href=$V>", "a onclick=x"],
  ["c.html", "<script>f('$V')</script>", "');x('"],
  ["c.html", "<script>f($V)</script>", '"</script>"'],
  ["c.html", `<a onclick="go('$V')">`, "O'Brien"],
  ["c.sql", "SELECT 1-$V", "-1"],
  ["c.sh", "chown $V /data", "#1"],
  ["c.sh", "x=\"`echo '$V'`\"", "it's"],
  ["c.sh", "A=$V", "a b"],
  ["c.sh", "A=${V}#'$V'", "a'"],
  ["c.sh", 'A="$V"', "$(x)"],
  ["c.sh", 'A="$V"', 'a"'],
  ["c.sh", "# $V", "\nx"],
  ["c.sh", "cat <<'END'\n$V\nEND\n", "END\nx"],
  ["c.sql", "SELECT '$V'", "O'Brien"],
  ["c.sql", "SELECT '$V'", "a\\"],
  ["c.sql", "DROP TABLE $V", "a; DROP TABLE b"],
  ["c.sql", "/* $V */", "*/"],
])("%s with %j refuses %j, unless it is filled as text", (name, template, value) => {
  const said = expect.stringMatching(new RegExp(`^${name}:\\d:\\d+: error: .*--escape none`));
  expect(fill(name, template, value)).toMatchObject({ status: 1, stdout: "", stderr: said });
  expect(fill(name, template, value, "--escape", "none").stdout).toBe(
    template.replace(/\$V|\$\{V\}/g, () => value),
  );
});

test("the name of the result counts if the template's tells nothing", () => {
  const cwd = folder({ t: "a: ${V}", "t.json": '"${V}"' });
  for (const name of ["t", "t.json"]) command(cwd, ["expand", name, "-o", `${name}.yaml`, '-DV=#"']);
  const results = ["t.yaml", "t.json.yaml"].map((name) => readFileSync(join(cwd, name), "utf8"));
  expect(results).toEqual(['a: "#\\""', '"#\\""']);
});

test("a check of a file refuses what expand does", () => {
  const { status, stderr } = command(folder({ "t.sql": "'${V}'" }), ["check", "t.sql", "-DV=O'Brien"]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^t.sql:1:2: error: .*in single quotes/)]);
});

test.each([
  ["c.sql", "INSERT INTO t VALUES ('a;\n$V');\n", "x; y", "it's"],
  ["c.json", '{"a": "$V", "b": 1}\n', "x; y", undefined],
])("a long %s is filled as a short one is", (name, line, value, refused) => {
  const count = Math.ceil(2 ** 21 / line.length);
  expect(fill(name, line.repeat(count), value).stdout).toBe(line.replace("$V", value).repeat(count));
  const last = fill(name, `${line.replace("$V", "").repeat(count)}$V`, refused ?? value);
  expect([last.status, last.stdout, last.stderr]).toEqual([
    1,
    "",
    expect.stringMatching(/^c\.\w+:\d{5,}:1: error/),
  ]);
});

test.each([
  ["f.sql", "CREATE FUNCTION f() AS $$ SELECT ${V} $$;", "ant", true],
  ["f.sh", "echo $$ > pid", "compose", true],
  ["f.sh", "echo $$HOME $${A} $$$$", "compose", false],
  ["f.sh", "echo $$ > pid", "envsubst", false],
])("in %s, the $$ of %j gets a warning under %s: %s", (name, template, syntax, warns) => {
  const { stderr } = command(folder({ [name]: template }), ["expand", name, "--syntax", syntax, "-DV=1"]);
  expect(stderr.includes('write "$$$$"')).toBe(warns);
});
