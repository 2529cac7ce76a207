// Each folder holds configs of format 1 as a user stored them with that commit. Change the product, and never those files.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { command } from "../../../tests/command.js";
import { root } from "../../../tests/fixtures.js";
import { runIn, userProject } from "../../../tests/user-project.js";

function stored(release) {
  const project = userProject();
  cpSync(join(root, "tests/fixtures/stored-configs", release), project, { recursive: true });
  return project;
}

test.each([
  ["5447d3c", "get url -Dstage=prod", "https://prod.example.org:8080\n"],
  [
    "5447d3c",
    "list",
    "host=test.example.org\nport=8080\nsecure=true\nstage=test\nurl=https://test.example.org:8080\n",
  ],
  ["5447d3c", "run main", "set greeting\nhello a.txt, 2\n"],
  ["5447d3c", "check", ""],
  ["ca962ca", "get shop.url", "https://shop.example.org:8080/eu/b\n"],
  ["ca962ca", "get shop.url --profile dev", "https://localhost:8080/eu/b\n"],
  ["ca962ca", "get shop.motto", "MOTTO\n"],
  ["ca962ca", "expand --config only.json", "80 $uri", "$PORT $uri"],
  ["ca962ca", "check", ""],
  [
    "0c46bed",
    "list --mask",
    "HOST=localhost\nURL=https://localhost/\ncard.limit=500\ncard.pin=***\nlease=***\ntoken.url=/login\n",
  ],
  ["0c46bed", "expand", "HOST+card.*+URL 500-db", "%{only} %{lease}"],
  ["0c46bed", "check -", "", "%{HOST} # %{NONE}"],
  ["0c46bed", "get shop.note --config spring.json", "size 2\n"],
])("a config stored with %s opens for the command %s", (release, args, stdout, input = "") => {
  expect(command(stored(release), args.split(" "), { input })).toMatchObject({ status: 0, stdout });
});

test.each([
  ["5447d3c", "{{url}} ${port} ${shout:stage}", "https://test.example.org:8080 8080 TEST"],
  ["ca962ca", "${shop.url} ${shop.motto}", "https://shop.example.org:8080/eu/b MOTTO"],
  ["0c46bed", "%{URL} %{lease} %{none}", "https://localhost/ 500-db %{none}"],
])("a config stored with %s opens for loadConfig", (release, text, filled) => {
  const script = `require("propertyhelper").loadConfig().then(({ helper }) => console.log(helper.expand(process.argv[1])))`;
  expect(runIn(stored(release), process.execPath, "-e", script, text)).toBe(`${filled}\n`);
});
