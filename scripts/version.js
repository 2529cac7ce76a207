import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { root, whole } from "./packages.js";

const read = (...path) => readFileSync(join(root, ...path), "utf8");

/** What each pending changeset says, as an item of a list. */
function pendingNotes() {
  return readdirSync(join(root, ".changeset"))
    .filter((name) => name.endsWith(".md") && name !== "README.md")
    .map((name) =>
      read(".changeset", name)
        .replace(/^\s*---.*?---/s, "")
        .trim(),
    )
    .filter(Boolean)
    .map((note) => `- ${note.replace(/\n(?=.)/g, "\n  ")}`);
}

/** Lets Changesets set the next version, if any changeset is pending. The root, the changelog and the example follow. */
export function applyChangesets() {
  const notes = pendingNotes();
  if (!notes.length) return;
  const changesets = fileURLToPath(import.meta.resolve("@changesets/cli/bin.js"));
  execFileSync(process.execPath, [changesets, "version"], { cwd: root, stdio: "inherit" });
  const { version } = JSON.parse(read("packages", whole.name, "package.json"));
  if (version === whole.manifest.version) return;
  const log = read("CHANGELOG.md").replace(/^(?=## )/m, () => `## ${version}\n\n${notes.join("\n")}\n\n`);
  writeFileSync(join(root, "CHANGELOG.md"), log);
  const manifest = { ...JSON.parse(read("package.json")), version };
  writeFileSync(join(root, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
  // The example package stands outside the workspace, where Changesets does not look.
  const example = "examples/syntax-package/package.json";
  writeFileSync(
    join(root, example),
    read(example).replace(/(?<="@propertyhelper\/[\w-]+": "\^)[^"]+/g, version),
  );
}
