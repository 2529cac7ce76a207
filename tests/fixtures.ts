import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, onTestFinished } from "vitest";

export const root = fileURLToPath(new URL("..", import.meta.url));
export const conformance = join(root, "tests/fixtures/conformance");

export const rows = (name, from = conformance) =>
  readFileSync(join(from, name), "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

/** A new folder holding `files`, removed after the test. */
export function folder(files = {}) {
  const path = realpathSync(mkdtempSync(join(tmpdir(), "propertyhelper-")));
  onTestFinished(() => rmSync(path, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(path, name)), { recursive: true });
    writeFileSync(join(path, name), content);
  }
  return path;
}

/** A folder for all the tests of a file, and the function that writes into it and gives the path. */
export function sharedFolder() {
  const path = mkdtempSync(join(tmpdir(), "propertyhelper-"));
  afterAll(() => rmSync(path, { recursive: true }));
  function write(name, content) {
    // A file system may flush a file that is overwritten, which makes a test with many inputs wait for the disk.
    rmSync(join(path, name), { force: true });
    writeFileSync(join(path, name), content);
    return join(path, name);
  }
  return { folder: path, write };
}

/** What a call gives, or the code of the `PropertyError` that it throws. */
export function outcome(call) {
  try {
    return { expected: call() };
  } catch (error) {
    if (error.name !== "PropertyError") throw error;
    return { error: error.code };
  }
}

/** The same for a promise. */
export const settled = (promise) =>
  promise.then(
    (expected) => ({ expected }),
    ({ code }) => ({ error: code }),
  );

/** The outcome that a recorded row asks for. */
export const answerIn = (row) => ("error" in row ? { error: row.error } : { expected: row.expected });

/** The error that a call throws. */
export function thrown(call) {
  try {
    call();
  } catch (error) {
    return error;
  }
  throw new Error("nothing was thrown");
}
