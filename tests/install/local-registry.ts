import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer, request } from "node:http";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { gunzipSync } from "node:zlib";
import { afterAll, vi } from "vitest";
import { env, lastingFolder } from "./new-user.js";

/** The last line of Verdaccio that runs on Node 20. */
const VERDACCIO = "verdaccio@6.2.4";

const home = lastingFolder();
const stops = [];
afterAll(() => {
  for (const stop of stops) stop();
});

async function listen(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  return `http://127.0.0.1:${server.address().port}/`;
}

/** Starts a registry that knows only our packages, and asks no other. */
async function startVerdaccio() {
  const placeholder = createServer();
  const url = await listen(placeholder);
  await once(placeholder.close(), "close");
  const open = { access: "$all", publish: "$all" };
  const config = {
    storage: "./storage",
    listen: url,
    web: { enable: false },
    auth: { htpasswd: { file: "./htpasswd" } },
    uplinks: {},
    packages: { "@propertyhelper/*": open, propertyhelper: open },
    log: { type: "stdout", level: "error" },
  };
  writeFileSync(join(home, "config.yaml"), JSON.stringify(config));
  const args = ["--yes", VERDACCIO, "--config", "config.yaml"];
  const child = spawn("npx", args, {
    cwd: home,
    env,
    detached: true,
    stdio: ["ignore", "ignore", "inherit"],
  });
  stops.push(() => process.kill(-child.pid));
  await vi.waitFor(() => fetch(`${url}-/ping`), { timeout: 300_000, interval: 500 });
  return url;
}

/**
 * Starts a registry at `url`, and a door to it at `doorUrl`. The door answers audits with `advisories`, keeps what
 * was `audited`, and lets only `uploadsLeft` more packages in. It needs this process to be idle.
 */
export async function startRegistry() {
  const registry = {
    url: await startVerdaccio(),
    doorUrl: "",
    advisories: {},
    audited: {},
    uploadsLeft: Infinity,
  };
  const door = createServer(async (incoming, response) => {
    const { method, url: path, headers } = incoming;
    if (path.endsWith("/security/advisories/bulk")) {
      registry.audited = JSON.parse(gunzipSync(await buffer(incoming)));
      response.setHeader("content-type", "application/json").end(JSON.stringify(registry.advisories));
    } else if (method === "PUT" && registry.uploadsLeft-- <= 0) {
      await buffer(incoming);
      response.writeHead(403).end();
    } else {
      const passOn = (answer) => answer.pipe(response.writeHead(answer.statusCode, answer.headers));
      incoming.pipe(request(registry.url, { method, path, headers }, passOn));
    }
  });
  registry.doorUrl = await listen(door);
  stops.push(() => door.close());
  return registry;
}
