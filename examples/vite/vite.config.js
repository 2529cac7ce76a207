import { delimitedExpander, loadEnv, PropertyHelper } from "propertyhelper";
import { defineConfig } from "vite";

const { values } = await loadEnv({ files: ["examples/app.env"], env: { ...process.env } });
const helper = new PropertyHelper({
  delegates: delimitedExpander({ open: "{{", close: "}}" }),
  onUnset: "throw",
});

export default defineConfig({
  plugins: [{ name: "placeholders", transformIndexHtml: (html) => helper.expand(html, { values }) }],
});
