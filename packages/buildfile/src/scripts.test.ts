import { join } from "node:path";
import { expect, test } from "vitest";
import { folder } from "../../../tests/fixtures.js";
import { evaluateBuildFile } from "./index.js";

const NAMES = ["mode", "app.mode", "other"];
const BY_KEY = 'project.setProperty(attributes.get("key"), "fast");';

async function uncertainAfter(body, properties) {
  const sets = NAMES.map((name) => `<property name="${name}" value="slow"/>`).join("");
  const files = {
    "build.xml": `<project>${sets}${body}</project>`,
    "force.js": BY_KEY,
    "set.js": 'project.setProperty("other", 1)',
  };
  const build = await evaluateBuildFile(join(folder(files), "build.xml"), { properties });
  const doubts = await Promise.all(NAMES.map((name) => build.uncertaintyOf(name)));
  return NAMES.filter((_name, index) => doubts[index]);
}

const define = (code, attributes = "") =>
  `<scriptdef name="force" language="javascript" ${attributes}><attribute name="key"/>${code}</scriptdef>`;

test.each([
  [`${define(BY_KEY)}<force key="other"/>`, ["other"]],
  [`${define(BY_KEY)}<force key="mode"/>`, ["mode", "app.mode"]],
  [define('project.setProperty("other", "fast");'), []],
  [`${define('project.setProperty("other", "fast");')}<force key="mode"/>`, ["other"]],
  [`${define('project.setNewProperty(attributes.get("key"), "fast");')}<force key="mode"/>`, []],
  [`${define('self.log(attributes.get("key"));')}<force key="mode"/>`, []],
  [`${define('project.setProperty("app." + attributes.get("key"), 1);')}<force key="x"/>`, ["app.mode"]],
  [`${define("project.setProperty(self.text, 1);")}<force>other</force>`, ["other"]],
  [
    `${define('project.setProperty(elements.get("to").get(0).name, 1);')}<force><to name="other"/></force>`,
    ["other"],
  ],
  [`${define(BY_KEY)}<input addproperty="x"/><force key="\${x}"/>`, NAMES],
  [`${define("", 'src="force.js"')}<force key="other"/>`, ["other"]],
  [`${define("", 'src="none.js"')}<force key="other"/>`, ["other"]],
  [`${define(BY_KEY)}<presetdef name="p"><force key="other"/></presetdef><p/>`, ["other"]],
  ['<script language="javascript">var name = "other"; project.setProperty(name, 1);</script>', ["other"]],
  ['<script language="javascript" src="set.js"/>', ["other"]],
  [
    '<groovy>properties["app.mode"] = 1; properties.other = 2; properties.mode == 3</groovy>',
    ["app.mode", "other"],
  ],
])("%s may replace %j", async (body, expected) => expect(await uncertainAfter(body)).toEqual(expected));

test.each([
  ["setProperty", []],
  ["setUserProperty", ["other"]],
])("after %s, of the user properties %j are uncertain", async (method, expected) => {
  const body = `${define(BY_KEY.replace("setProperty", method))}<force key="other"/>`;
  expect(await uncertainAfter(body, { other: "given" })).toEqual(expected);
});
