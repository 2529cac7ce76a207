import { cpSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { folder, root } from "../fixtures.js";
import { section } from "../manual.js";
import { run } from "./new-user.js";
import { tarball } from "./tarballs.js";

// No engine runs here. The steps run in a folder that stands for the image, with this machine's Node and user.
test("the steps of the Dockerfile give a program that fills its template and starts", () => {
  const [context, workdir, prefix] = [folder(), folder(), folder()];
  cpSync(tarball("propertyhelper"), join(context, "tarballs", basename(tarball("propertyhelper"))));
  cpSync(tarball("core"), join(context, "tarballs", basename(tarball("core"))));
  symlinkSync(join(root, "examples"), join(context, "examples"));
  mkdirSync(join(prefix, "bin"));
  writeFileSync(join(prefix, "bin/chown"), "#!/bin/sh\n", { mode: 0o755 });
  const inImage = (script, ...args) =>
    run(
      workdir,
      "sh",
      "-ec",
      `export npm_config_prefix=${prefix} PATH=${prefix}/bin:$PATH; ${script}`,
      "sh",
      ...args,
    );

  const start = [];
  const ignored = () => {};
  const steps = {
    FROM: ignored,
    WORKDIR: ignored,
    USER: ignored,
    COPY(paths) {
      const [target, ...sources] = paths.split(" ").reverse();
      inImage(`mkdir -p ${target}; cp -p ${sources.map((it) => join(context, it)).join(" ")} ${target}`);
    },
    RUN: inImage,
    ENTRYPOINT: (list) => start.push(...JSON.parse(list)),
    CMD: (list) => start.push(...JSON.parse(list)),
  };
  for (const [, step, rest] of section("examples/Dockerfile").matchAll(/^([A-Z]+) (.*)/gm)) steps[step](rest);

  expect(inImage('PORT=80 "$@"', ...start)).toBe("listen 80;\nproxy_set_header Host $host;\n");
  expect(() => inImage('unset PORT; "$@"', ...start)).toThrow(/PORT.* is unset/);
});
