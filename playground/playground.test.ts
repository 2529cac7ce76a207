import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { build, preview } from "vite";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";

const root = fileURLToPath(new URL(".", import.meta.url));
const executablePath =
  process.env.CHROMIUM ??
  process.env.PATH.split(delimiter)
    .map((folder) => join(folder, "chromium"))
    .find((path) => existsSync(path));
let server: Awaited<ReturnType<typeof preview>>;
let browser: Awaited<ReturnType<typeof chromium.launch>>;

beforeAll(async () => {
  await build({ root, logLevel: "error" });
  server = await preview({ root, preview: { host: "127.0.0.1", port: 0 } });
  browser = await chromium.launch({ executablePath, args: ["--disable-quic", "--disable-gpu"] });
});

afterAll(async () => {
  await browser?.close();
  await server?.close();
});

async function open(url = server.resolvedUrls.local[0], width = 1200) {
  const page = await browser.newPage({ viewport: { width, height: 800 } });
  const errors = [];
  page.on("pageerror", (error) => errors.push(error));
  onTestFinished(() => expect(errors).toEqual([]));
  await page.goto(url);
  return page;
}

test("it expands, marks errors in place, and explains", async () => {
  const page = await open();
  expect(await page.textContent("#result")).toContain("Connect to https://db1.example.org/ as guest.");
  expect(await page.textContent("#explanation")).toContain('stage = "prod"  from properties:1');
  await page.getByLabel("Properties", { exact: true }).fill("a=${b}\nb=${a}");
  await page.getByLabel("Template").fill("${c} and ${open");
  expect(await page.locator("mark").allTextContents()).toEqual(["${c}", "${open", "${a}"]);
  expect(await page.textContent("#problems")).toContain("a -> b -> a");
});

test("the keyboard switches and reorders delegates, and the address shares the case", async () => {
  const page = await open();
  await page.getByLabel("Open").fill("<%");
  await page.getByLabel("Close").fill("%>");
  await page.getByLabel("Template").fill("<% stage %> é&# ${host.${stage}}");
  await page.focus("#expander-nested");
  for (const key of ["Tab", "Enter"]) await page.keyboard.press(key);
  expect(await page.evaluate(() => document.activeElement.id)).toBe("up-expander-nested");
  await page.focus("#evaluator-stringops");
  await page.keyboard.press("Space");

  const shared = await open(await page.evaluate(() => location.href));
  expect(await shared.textContent("#result")).toBe("prod é&# ${host.${stage}}");
  expect(JSON.parse(await shared.textContent("#config")).delegates).toEqual([
    "@propertyhelper/expander-nested",
    "@propertyhelper/expander-default",
    ["@propertyhelper/expander-delimited", { open: "<%", close: "%>" }],
  ]);
  expect(await shared.textContent("#install")).not.toContain("stringops");
});

test("text stays text, and a phone's width is enough", async () => {
  const markup = `<img src=x onerror="document.title='broken'">${"x".repeat(300)}`;
  const fragment = new URLSearchParams({
    template: `${markup}\${${markup}}`,
    properties: `a=${markup}`,
    explain: markup,
    open: "",
    order: markup,
  });
  const page = await open(`${server.resolvedUrls.local[0]}#${fragment}`, 360);
  expect(await page.textContent("#result")).toContain(markup);
  expect(await page.locator("img").count()).toBe(0);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
});
