import { describe, expect, test } from "vitest";
import { command } from "../../../tests/command.js";
import { folder } from "../../../tests/fixtures.js";

const run = (files, line) => command(folder(files), line.split(" "));

describe("an operator under envsubst", () => {
  const t = "a ${PORT:-80} ${PORT-81}\n${DB_PASSWORD:=hunter2} ${OTHER:-x}\n";

  test("stays, with one warning for each name that is to be filled", () => {
    const { status, stdout, stderr } = run({ t }, "expand t --syntax envsubst --only PORT,DB_*");
    expect([status, stdout]).toEqual([0, t]);
    expect(stderr.match(/^t:.*/gm)).toEqual([
      expect.stringMatching(/^t:1:3: warning: .*PORT is not filled.*: \$\{PORT:-80\}$/),
      expect.stringMatching(/^t:2:1: warning: .*DB_PASSWORD/),
    ]);
    expect(stderr).not.toContain("hunter2");
  });

  test("fails under --strict, as any warning does", () => {
    expect(run({ t }, "expand t --syntax envsubst --strict")).toMatchObject({ status: 1, stdout: "" });
  });

  test("is found where a long template is cut", () => {
    const long = `${"x\n".repeat(2 ** 22 - 2)}\${PORT:-80}\n`.repeat(2);
    expect(run({ long }, "expand long -o out --syntax envsubst").stderr).toMatch(
      /^long:4194303:1: warning: .*PORT/,
    );
  });

  test("is none in a .env file, which has its own", () => {
    expect(run({ ".env": "A=${NO_PORT:-80}" }, "get A -p .env --syntax envsubst")).toMatchObject({
      stdout: "80\n",
      stderr: "",
    });
  });
});
