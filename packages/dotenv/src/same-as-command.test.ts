import { loadEnv } from "@propertyhelper/dotenv";
import fc from "fast-check";
import { expect, test } from "vitest";
import { command } from "../../../tests/command.js";
import { folder } from "../../../tests/fixtures.js";

const KEYS = ["ONE", "TWO", "three", "DB_PASSWORD", "OUTER"];

/** The words between double blanks, with "%" for "$", which a template literal would take for its own. */
const dollars = (text) => text.raw[0].replaceAll("%", "$").split("  ");
const valueText = fc
  .array(
    fc.constantFrom(
      ...dollars`tea  7  é  /  a b  a#b  %  %%  \%  \n  %pot7  %NONE  %OUTER  %{NONE}  %{OUTER}  %{NONE:-%OUTER}`,
      ...dollars`%{NONE:=x}  %{OUTER:+y}  %{a-b}  %(id)  it\'s  %ONE  %three`,
    ),
    { minLength: 1, maxLength: 4 },
  )
  .map((pieces) => pieces.join(""));
const soundLine = fc
  .tuple(
    fc.constantFrom("", "", "export "),
    fc.constantFrom(...KEYS),
    fc.constantFrom("=", "=", " = ", ": "),
    fc.constantFrom("", "", '"', "'"),
    valueText,
    fc.constantFrom("", "", " # %note"),
  )
  .map(([keyword, key, sign, quote, value, note]) => keyword + key + sign + quote + value + quote + note);
const faultyLine = fc.constantFrom(
  ...dollars`ONE+=1  ONE="x";  ONE=%{vault:db}  DB_PASSWORD=a%OUTER  DB_PASSWORD=a!%NONE  ONE=%{NONE:?x}`,
  "ONE=-----BEGIN KEY-----\nQUJD\n-----END KEY-----",
);
const envText = fc
  .tuple(
    fc.array(soundLine, { minLength: 3, maxLength: 7 }),
    fc.oneof({ weight: 3, arbitrary: fc.constant("") }, { weight: 1, arbitrary: faultyLine }),
    fc.constantFrom("\n", "\r\n"),
  )
  .map(([lines, last, lineEnd]) => [...lines, last].join(lineEnd));

test("loadEnv, exec, get and list give the same values for a .env file, or all fail", async () => {
  const outcomes = new Set();
  const law = fc.asyncProperty(envText, fc.nat(), async (text, choice) => {
    const cwd = folder({ ".env": text });
    const env = { OUTER: "o$ONE" };
    const run = (name, ...args) => command(cwd, [name, ...args], { env });
    const { values, owner } = await loadEnv({ cwd, env: { ...env }, onWarning() {} }).catch((error) => error);
    const keys = Object.keys(values ?? {});
    const key = values ? keys[choice % keys.length] : (owner ?? "ONE");
    const runs = [
      run("exec", "--", process.execPath, "-p", "JSON.stringify(process.env)"),
      run("list", "--format", "json"),
      run("get", key),
    ];
    outcomes.add(values ? "values" : "failure");
    if (!values) {
      for (const failed of runs) expect(failed).toMatchObject({ status: 1, stdout: "" });
      return;
    }
    const [exec, list, get] = runs.map(({ stdout }) => stdout);
    expect(JSON.parse(exec)).toMatchObject(values);
    expect(JSON.parse(list)).toEqual(values);
    expect(get).toBe(`${values[key]}\n`);
  });
  await fc.assert(law, { seed: 20_261_231, numRuns: 25, endOnFailure: true });
  expect(outcomes).toEqual(new Set(["values", "failure"]));
}, 120_000);
