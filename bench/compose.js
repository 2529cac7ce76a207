import assert from "node:assert";
import { spawnSync } from "node:child_process";
import { dirname } from "node:path";
import { atMost, median, table } from "./measure.js";
import { bin, scratch, times } from "./scratch.js";

const SERVICES = 50;
const VARIABLES_EACH = 8;
const ROUNDS = 21;

const variablesOf = (service) => times(VARIABLES_EACH, (index) => `APP${service}_SETTING${index}`);

const serviceText = (index) => `  app${index}:
    <<: *common
    image: shop/app${index}:\${TAG:-latest}
    ports: ["${8000 + index}:80"]
    env_file: [common.env, env/app${index}.env]
    environment:
${variablesOf(index)
  .map((name) => `      ${name}: \${${name}}\n`)
  .join("")}`;

/** Each service has an anchor, two `env_file`s and its share of the variables of `.env`. */
function project() {
  const lines = times(SERVICES, variablesOf).flatMap((names) => names.map((name) => `${name}=value\n`));
  scratch("compose/.env", lines.join(""));
  scratch("compose/common.env", "HOST=db\nURL=postgres://${HOST}/shop\n");
  times(SERVICES, (index) =>
    scratch(`compose/env/app${index}.env`, `NAME=app${index}\nLOG=/logs/\${NAME}\n`),
  );
  scratch("compose/compose.override.yaml", "services:\n  app7:\n    environment: [HOST=localhost]\n");
  const services = times(SERVICES, serviceText).join("");
  return dirname(
    scratch("compose/compose.yaml", `x-common: &common\n  restart: always\nservices:\n${services}`),
  );
}

/** Needs `docker-compose` on the `PATH` for the ratios. It runs only `config`, which needs no engine. */
export function compose() {
  const options = { cwd: project(), env: { PATH: process.env.PATH }, encoding: "utf8" };
  const run = ([command, ...args]) => spawnSync(command, args, options);
  const list = [process.execPath, bin, "list", "--service", "app7", "--format", "json"];
  const check = [process.execPath, bin, "check", ".", "--strict"];
  const config = ["docker-compose", "config", "--format", "json"];
  const theirs = run(config).stdout;
  if (theirs)
    assert.deepStrictEqual(JSON.parse(run(list).stdout), JSON.parse(theirs).services.app7.environment);

  function once(command) {
    const start = performance.now();
    assert.equal(run(command).status, 0);
    return performance.now() - start;
  }
  const commands = [list, check, [process.execPath, "-e", "0"], ...(theirs ? [config] : [])];
  const runs = times(ROUNDS, () => commands.map(once));
  const [listed, checked, bare, peer] = commands.map((_, index) => median(runs.map((it) => it[index])));
  table(
    "Milliseconds for a Compose project of 50 services and 400 variables",
    ["list --service", "check .", "node -e 0", "docker-compose config"],
    [[listed, checked, bare, peer]],
  );
  if (!peer) return [];
  return [
    atMost("list --service ÷ docker-compose config", listed / peer, 1),
    atMost("check . ÷ docker-compose config", checked / peer, 1.5),
  ];
}
