import { existsSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { build, createServer, preview } from "vite";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { section } from "../tests/manual.js";
import { runIn, userProject } from "../tests/user-project.js";

const root = fileURLToPath(new URL(".", import.meta.url));
const executablePath =
  process.env.CHROMIUM ??
  process.env.PATH.split(delimiter)
    .map((folder) => join(folder, "chromium"))
    .find((path) => existsSync(path));
const QUIET = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];
const LOOPBACK = { host: "127.0.0.1", port: 0 };
let server: Awaited<ReturnType<typeof preview>>;
let browser: Awaited<ReturnType<typeof chromium.launch>>;

beforeAll(async () => {
  await build({ root, logLevel: "error" });
  server = await preview({ root, preview: LOOPBACK });
  browser = await chromium.launch({ executablePath, args: QUIET });
});

afterAll(async () => {
  await browser?.close();
  await server?.close();
});

/** A link that names nothing but this gets the case that the first release opened on. */
const FIRST_RELEASE = "explain=url";

const PHONE = { viewport: { width: 360, height: 640 }, isMobile: true, hasTouch: true };

async function open(fragment = "", options = {}) {
  const permissions = ["clipboard-read", "clipboard-write"];
  const page = await browser.newPage({ viewport: { width: 1200, height: 800 }, permissions, ...options });
  const errors = [];
  page.on("pageerror", (error) => errors.push(error));
  onTestFinished(async () => {
    await page.close();
    expect(errors).toEqual([]);
  });
  await page.goto(`${server.resolvedUrls.local[0]}#${fragment}`);
  await page.waitForSelector("#install:not(:empty)");
  return page;
}

const shown = (page, selector) => expect.poll(() => page.textContent(selector), { timeout: 10_000 });
const allShown = (page, selector) => expect.poll(() => page.locator(selector).allTextContents());
const editor = (page, name) => page.getByRole("textbox", { name, exact: true });

async function hover(page, text) {
  await page.mouse.move(0, 0);
  await page.getByRole("tooltip").waitFor({ state: "detached" });
  await page
    .locator(".placeholder", { hasText: text })
    .last()
    .hover({ position: { x: 4, y: 8 } });
  return page.getByRole("tooltip").textContent();
}

async function copy(page, name) {
  await page.getByRole("button", { name }).click();
  return page.evaluate(() => navigator.clipboard.readText());
}

/** Runs the copied script, and the command with the copied config and the data in `file`. */
async function expectCopiesToAgree(page, file) {
  const result = await copy(page, "Copy the result");
  const script = await copy(page, "Copy the JavaScript");
  expect(script.match(/ from ".*";/g)).toEqual([' from "propertyhelper";']);

  const project = userProject();
  expect(runIn(project, process.execPath, "--input-type=module", "-e", script)).toBe(`${result}\n`);
  const link = new URLSearchParams(new URL(await copy(page, "Copy link")).hash.slice(1));
  writeFileSync(join(project, "propertyhelper.config.json"), await copy(page, "Copy the config"));
  writeFileSync(join(project, file), link.get("properties"));
  writeFileSync(join(project, "template"), link.get("template"));
  expect(runIn(project, "propertyhelper", "expand", "template")).toBe(result);
}

async function screenshot(page, name) {
  if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
}

test("it expands, highlights placeholders, underlines errors and explains", async () => {
  const page = await open(FIRST_RELEASE);
  await shown(page, "#result").toContain("Connect to https://db1.example.org/ as guest.");
  await shown(page, "#explanation").toContain('stage = "prod"  from data.properties:1');
  await allShown(page, "#template .placeholder").toEqual(["${url}", "{{user:-guest}}", "${pasword.file}"]);
  await allShown(page, "#properties .placeholder").toEqual(["${host.${stage}}", "${stage}"]);
  await shown(page, "#problems").toContain("Did you mean password.file?");

  await editor(page, "Data").fill("a=${b}\nb=${a}");
  await editor(page, "Template").fill("${c} and ${open");
  await allShown(page, ".cm-lintRange-error").toEqual(["${c}", "${open", "${a}"]);
  await allShown(page, "#template .placeholder").toEqual(["${c}"]);
  await page.getByRole("button", { name: "a -> b -> a" }).click();
  expect(await page.evaluate(() => String(getSelection()))).toBe("${a}");

  await page.getByLabel("Format").selectOption("json");
  await editor(page, "Data").fill('{\n"a": oops}');
  await allShown(page, "#properties .cm-lintRange-error").toEqual(["oops}"]);
});

test("it opens on an example that works", async () => {
  const page = await open();
  await shown(page, "#result").toContain("image: ghcr.example.org/shop:latest");
  expect(await page.locator("#problems li").count()).toBe(0);
  expect(await page.locator("#syntax").inputValue()).toBe("compose");
});

test("one selector chooses a syntax, whose delegates stay until the user takes them over", async () => {
  const page = await open();
  await editor(page, "Data").fill('A=1\nB="x\\ty"');
  await editor(page, "Template").fill("$A ${A} {{A}} ${B}");
  const results = { dotenv: "1 1 {{A}} x\\ty", compose: "1 1 {{A}} x\ty", braces: "$A ${A} 1 ${B}" };
  for (const [syntax, result] of Object.entries({ ...results, ant: "$A 1 {{A}} x\\ty" })) {
    await page.locator("#syntax").selectOption(syntax);
    await shown(page, "#result").toBe(result);
  }
  expect(JSON.parse(await page.textContent("#config")).syntax).toBe("ant");
  await page.check("#expander-delimited");
  await shown(page, "#result").toBe("$A 1 1 x\\ty");
  expect(JSON.parse(await page.textContent("#config"))).toMatchObject({
    syntax: "ant",
    delegates: { length: 1 },
  });
  expect(await page.isDisabled("#expander-default")).toBe(true);
  await page.locator("#syntax").selectOption("");
  await page.uncheck("#expander-default");
  await shown(page, "#result").toBe("$A ${A} 1 ${B}");
});

test("what is typed enters the address only on request, and Back and a reload still find it", async () => {
  const page = await open();
  await editor(page, "Data").fill("PORT=hunter2");
  await shown(page, "#result").toContain("hunter2");
  await page.getByLabel("Load an example").selectOption("Spring");
  await shown(page, "#result").toContain("Listening");
  await page.goBack();
  await shown(page, "#result").toContain("hunter2");
  await page.reload();
  await shown(page, "#result").toContain("hunter2");
  expect(new URL(page.url()).hash).toBe("");

  const notice = page.getByText("The link holds your template and data, with any password");
  expect(await notice.isVisible()).toBe(false);
  expect(await copy(page, "Copy link")).toContain("hunter2");
  expect(await notice.isVisible()).toBe(true);
  await screenshot(page, "link");
  expect(page.url()).toContain("hunter2");
  await editor(page, "Data").fill("PORT=swordfish");
  await expect.poll(() => new URL(page.url()).hash).toBe("");
});

test("the install line is the README's, and in a clone it names that clone", async () => {
  const line = await copy(await open(), "Copy the install line");
  expect(section("README.md", "Install")).toContain(`\n${line}\n`);

  const inClone = await (await createServer({ root, logLevel: "error", server: LOOPBACK })).listen();
  onTestFinished(() => inClone.close());
  const page = await open();
  await page.goto(inClone.resolvedUrls.local[0]);
  await shown(page, "#install").toBe(`npm install --allow-git=root git+${pathToFileURL(join(root, ".."))}`);
  const manual = await fetch(new URL("manual/docs/command.html", page.url()));
  expect(await manual.text()).toContain('<h1 id="the-command">');
});

test("it links to the manual, whose own links work", async () => {
  const page = await open();
  const [manual] = await Promise.all([
    page.waitForEvent("popup"),
    page.getByRole("link", { name: "Manual" }).click(),
  ]);
  await manual.waitForLoadState();
  await screenshot(manual, "manual");
  for (const name of ["Packages", "dotenv", "file format"])
    await manual.getByRole("link", { name, exact: true }).first().click();
  await shown(manual, ":target").toBe(".env files");
});

test("hovering shows a value and where it came from", async () => {
  const page = await open(
    new URLSearchParams({ template: "${host.${stage}} {{user:-guest}}", properties: "stage=a\nhost.a=db" }),
  );
  expect(await hover(page, "${host.")).toBe(
    '${host.${stage}} gives "db"\nhost.a = "db"  from data.properties:2',
  );
  expect(await hover(page, "${stage}")).toBe('${stage} gives "a"\nstage = "a"  from data.properties:1');
  expect(await hover(page, "guest")).toMatch(/gives "guest".*user is unset/s);
});

test.each([
  ["Docker Compose", "image: ghcr.example.org/shop:latest", ".env"],
  ["nginx with envsubst", "proxy_pass http://app:3000;\n    proxy_set_header Host $host;", ".env"],
  [".env file", "postgres://shop:k$9@localhost/shop", ".env"],
  ["Filters", "postgres://shop:p%40ss%2Fw%23rd@db/shop\nRegion: EU", ".env"],
  ["Spring", "Listening on http://localhost:8080/, in eu-west", "data.yaml"],
  ["Ant", "Packing shop-3.1.4.jar, at a cost of $0.", "data.properties"],
  [
    "Ant with more delegates",
    "Packing shop-3.1.4.jar for db1.example.org, at a cost of $0.",
    "data.properties",
  ],
  ["{{ braces }} with JSON", "your OOLONG ships by post.", "data.json"],
  [":name in a route", "https://example.org:8080/users/7/posts/hello", "data.json"],
])("the example %s works, and so do its copied script and config", async (name, expected, file) => {
  const page = await open();
  await page.getByLabel("Load an example").selectOption(name);
  await shown(page, "#result").toContain(expected);
  expect(await page.locator("#problems li").count()).toBe(0);
  await expectCopiesToAgree(page, file);
});

test.each([
  ["compose", "env", "A=1\nB=$A\nA=2", "2 1"],
  ["dotenv", "env", "A=1\nB=x\nA=${A}2", "12 x"],
  ["envsubst", "env", "A=1\nB=x\nA=2", "2 x"],
  ["ant", "properties", "A=1\nB=${A}\nA=2", "2 2"],
  ["spring", "properties", "A=1\nB=${A}\nA=2", "2 2"],
])(
  "under %s, the copies agree with the page on a key that is set twice",
  async (syntax, format, properties, expected) => {
    const page = await open(new URLSearchParams({ syntax, format, properties, template: "${A} ${B}" }));
    await shown(page, "#result").toBe(expected);
    await expectCopiesToAgree(page, format === "env" ? ".env" : `data.${format}`);
  },
);

test("with one more delegate, Compose's .env is read as before, also in the copies and from a link", async () => {
  const page = await open();
  await editor(page, "Data").fill('B="x\\ty"');
  await editor(page, "Template").fill("$B {{B}} {{ B | upper }}");
  await page.check("#expander-delimited");
  await page.check("#evaluator-filters");
  await page.getByLabel("Move evaluator-filters up").click();
  await shown(page, "#result").toBe("x\ty x\ty X\tY");
  await expectCopiesToAgree(page, ".env");
  await shown(await open(new URL(page.url()).hash.slice(1)), "#result").toBe("x\ty x\ty X\tY");
});

test.each([
  ["env", "PORT=1\nMAP=$PORT:$POR", "$POR", "2:11"],
  ["env", 'PORT=1\nMAP="\\t$PORT\n$POR"', "$POR", "3:1"],
  ["json", '{"PORT": 1, "A": "$PORT", "B": "\\t$PORT $POR"}', "$POR", "1:41"],
])(
  "a problem in %s data is marked where it stands, with its line and column",
  async (format, properties, text, place) => {
    const page = await open(new URLSearchParams({ syntax: "compose", format, properties, template: "" }));
    await allShown(page, "#problems li").toEqual([`Data ${place} ${text} is unset. Did you mean PORT?`]);
    const before = await page.locator(".cm-lintRange").evaluate((mark) => {
      const range = new Range();
      range.setStart(mark.closest(".cm-line"), 0);
      range.setEndBefore(mark);
      return String(range);
    });
    expect(before).toHaveLength(Number(place.split(":")[1]) - 1);
    await allShown(page, ".cm-lintRange").toEqual([text]);
  },
);

test("another syntax leaves no option of the earlier case behind", async () => {
  const page = await open();
  await page.getByLabel("Load an example").selectOption("nginx with envsubst");
  await page.locator("#syntax").selectOption("compose");
  await editor(page, "Data").fill("IMAGE=shop");
  await editor(page, "Template").fill("$IMAGE $TYPO");
  await shown(page, "#result").toBe("shop ");
  await allShown(page, "#problems li").toEqual(["Template 1:8 $TYPO is unset."]);

  await page.getByLabel("Load an example").selectOption(":name in a route");
  await page.locator("#syntax").selectOption("braces");
  await editor(page, "Template").fill("{{ id }} :id");
  await shown(page, "#result").toBe("7 :id");
});

test.each(["${PROT}", "${PORT"])('under "Only", the page says why %s is not filled', async (mistyped) => {
  const page = await open();
  await page.getByLabel("Load an example").selectOption("nginx with envsubst");
  await editor(page, "Template").fill(`listen ${mistyped}; $UPSTREAM`);
  await shown(page, "#note").toBe(`"Only" fills just PORT, UPSTREAM. Left as written: ${mistyped}`);
});

test.each([
  ["compose", "POSTGRES_PASSWORD: ${PG:-Tr0ub4dor}"],
  ["compose", "  - POSTGRES_PASSWORD=${SET}"],
  ["compose", "url: pg://shop:${PG:-Tr0ub4dor}@db"],
  ["compose", "run: ${DB_PASSWORD:-Tr0ub4dor}"],
  ["spring", "password: ${PG:Tr0ub4dor}"],
  ["ant", 'password=${PG | default: "Tr0ub4dor"}'],
  ["ant", "header=${TOKEN | upper}"],
])("under %s, hovering over %s shows a mask", async (syntax, line) => {
  const properties = "SET=Tr0ub4dor\nTOKEN=Tr0ub4dor2";
  const page = await open(
    new URLSearchParams({ syntax, use: "evaluator-filters", properties, template: `a\n${line}` }),
  );
  const tip = await hover(page, "${");
  expect(tip).toContain("***");
  expect(tip).not.toMatch(/Tr0ub4dor/i);
});

test("it gives the command's warnings about a syntax, without a secret in them", async () => {
  const page = await open();
  await page.locator("#syntax").selectOption("envsubst");
  await shown(page, "#problems").toContain("Template 3:19 ${TAG:-latest}: envsubst has no operators");
  await editor(page, "Template").fill("\nPOSTGRES_PASSWORD: ${PG:-Tr0ub4dor}");
  await shown(page, "#problems").toContain("2:20 ${PG:-***}: envsubst has no operators");
});

test("a name behind filters is explained and corrected under its own name", async () => {
  const template = "{{ TAG | upper }} {{ TGA | upper }} {{ TAG | uper }}";
  const page = await open(new URLSearchParams({ syntax: "braces", properties: "TAG=v1", template }));
  await shown(page, "#problems").toMatch(/TGA is unset\. Did you mean TAG\?.*The filter "uper" is unknown/);
  expect(await hover(page, "TAG | upper")).toBe(
    '{{ TAG | upper }} gives "V1"\nTAG = "v1"  from data.properties:1',
  );
});

test("offline, a parser that cannot be fetched is a message, and the old result goes", async () => {
  const page = await open();
  await page.context().setOffline(true);
  await page.getByLabel("Load an example").selectOption("Spring");
  await shown(page, "#problems").toContain("check your connection");
  await shown(page, "#result").toBe("");
  await page.context().setOffline(false);
  await page.reload();
  await shown(page, "#result").toContain("Listening");
});

test("the arrow keys go through the examples, also from one that was edited", async () => {
  const page = await open();
  const menu = page.getByLabel("Load an example");
  await menu.press("ArrowDown");
  await shown(page, "#result").toContain("listen 80;");
  const notice = page.getByText("An example has replaced your edits");
  expect(await notice.isVisible()).toBe(false);
  await editor(page, "Template").fill("mine");
  await menu.press("ArrowDown");
  await shown(page, "#result").toContain("postgres://shop:k$9");
  expect(await notice.isVisible()).toBe(true);
  await page.goBack();
  await shown(page, "#result").toBe("mine");
  expect(await notice.isVisible()).toBe(false);
});

test("advice names the page's controls, and no flag", async () => {
  const page = await open();
  await editor(page, "Template").fill("${A | upper} ${vault:db}");
  await shown(page, "#problems").toContain('tick evaluator-filters under "Delegates"');
  await shown(page, "#problems").toContain('no delegate for "vault:"');
  await page.locator("#syntax").selectOption("envsubst");
  await editor(page, "Template").fill("${A:-b}");
  await shown(page, "#problems").toContain('choose the syntax "Docker Compose"');
  await shown(page, "#problems").not.toContain("--");
});

test("the keyboard switches and reorders delegates, and a link shares the case", async () => {
  const page = await open(FIRST_RELEASE);
  await page.getByLabel("Open").fill("<%");
  await page.getByLabel("Close").fill("%>");
  await editor(page, "Template").fill("<% stage %> é&# ${host.${stage}}");
  await page.focus("#expander-nested");
  for (const key of ["Tab", "Enter"]) await page.keyboard.press(key);
  expect(await page.evaluate(() => document.activeElement.id)).toBe("up-expander-nested");
  await page.focus("#evaluator-stringops");
  await page.keyboard.press("Space");

  const shared = await open(new URL(await copy(page, "Copy link")).hash.slice(1));
  expect(await shared.textContent("#result")).toBe("prod é&# ${host.${stage}}");
  expect(JSON.parse(await shared.textContent("#config")).delegates).toEqual([
    "@propertyhelper/expander-nested",
    "@propertyhelper/expander-default",
    ["@propertyhelper/expander-delimited", { open: "<%", close: "%>" }],
  ]);
  expect(await shared.textContent("#script")).not.toContain("stringOps");
});

test("a link that the first release made still opens", async () => {
  const page = await open(
    "template=%5B%5Ba%5D%5D+%24%7B%21true%7D+%24%7Bb%7D&properties=a%3D1&open=%5B%5B&close=%5D%5D&explain=a" +
      "&order=expander-default%2Cexpander-nested%2Cexpander-delimited%2Cevaluator-stringops%2Cevaluator-conditions" +
      "%2Cevaluator-encodeurl&enabled=expander-default%2Cexpander-delimited%2Cevaluator-conditions",
  );
  expect(await page.textContent("#result")).toBe("1 false ${b}");
  expect(await page.textContent("#explanation")).toContain('a = "1"');
  await allShown(page, ".cm-lintRange-error").toEqual(["${b}"]);
});

test("the theme follows the system, and the button", async () => {
  const page = await open("", { colorScheme: "dark", viewport: { width: 1200, height: 516 } });
  const brightness = () =>
    page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)[0]));
  await shown(page, "#result").toContain("latest");
  expect(await brightness()).toBeLessThan(50);
  await hover(page, "$IMAGE");
  await screenshot(page, "wide-dark");
  await page.getByRole("button", { name: "Light" }).click();
  expect(await brightness()).toBeGreaterThan(200);
  await hover(page, "TAG");
  await screenshot(page, "wide-light");
  await page.setViewportSize({ width: 1200, height: 1300 });
  await screenshot(page, "whole");
});

test("on a phone the result is on the first screen, even below a long template", async () => {
  const page = await open("", PHONE);
  await screenshot(page, "phone");
  await editor(page, "Template").fill("${url}\n".repeat(100));
  await page.evaluate(() => scrollTo(0, 0));
  const { y } = await page.locator("#result").boundingBox();
  expect(y).toBeLessThan(PHONE.viewport.height - 200);
});

test("text stays text, and a phone's width is enough", async () => {
  const markup = `<img src=x onerror="document.title='broken'">${"x".repeat(300)}`;
  const fragment = new URLSearchParams({
    template: `${markup}\${${markup}}`,
    properties: `a=${markup}`,
    explain: markup,
    open: "",
    order: markup,
    format: markup,
  });
  const page = await open(fragment, PHONE);
  expect(await page.textContent("#result")).toContain(markup);
  expect(await page.locator("img[src]").count()).toBe(0);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
});
