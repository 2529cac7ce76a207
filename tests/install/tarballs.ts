import { join } from "node:path";
import { beforeAll } from "vitest";
import { packages, tarballName } from "../../scripts/packages.js";
import { root } from "../fixtures.js";
import { lastingFolder, run } from "./new-user.js";

const tarballs = lastingFolder();
beforeAll(() => run(root, "node", "scripts/pack.js", tarballs));

/** The path of a package's tarball, packed for the tests of this file. */
export const tarball = (name) => join(tarballs, tarballName(packages.find((it) => it.name === name)));
