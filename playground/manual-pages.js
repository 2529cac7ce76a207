// The project has no site, so the playground brings the manual along: the README and all that it links to, as HTML.
import { readFileSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import { Marked } from "marked";
import { gfmHeadingId } from "marked-gfm-heading-id";
import { root } from "../scripts/packages.js";

const STYLE = `:root { color-scheme: light dark; font: 1rem/1.55 system-ui, sans-serif }
  body { max-width: 56rem; margin: 0 auto; padding: 1rem; overflow-wrap: break-word }
  pre, table { display: block; overflow: auto } pre { padding: 0.75rem; font-size: 0.8125rem; background: #8882 } img { max-width: 100% }
  table { border-collapse: collapse } th, td { padding: 0.25rem 0.75rem; border: 1px solid #8884; text-align: left }`;

/** Where a file of the project stands in the site. An example becomes text, which a browser shows and never runs. */
const siteName = (file) =>
  file.endsWith(".png") ? file : file.endsWith(".md") ? file.replace(/md$/, "html") : `${file}.txt`;

function pageOf(file, onLink) {
  function walkTokens(token) {
    if (!["link", "image"].includes(token.type) || /^(\w+:|#)/.test(token.href)) return;
    const [path, anchor] = token.href.split("#");
    const target = posix.join(posix.dirname(file), path);
    const linked = statSync(join(root, target)).isDirectory() ? posix.join(target, "README.md") : target;
    onLink(linked);
    token.href = posix.relative(posix.dirname(file), siteName(linked)) + (anchor ? `#${anchor}` : "");
  }
  const body = new Marked(gfmHeadingId(), { walkTokens }).parse(readFileSync(join(root, file), "utf8"));
  return `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
    <title>propertyhelper: ${file}</title><link rel="icon" href="data:,"><style>${STYLE}</style>${body}`;
}

/** The content of every file of the site, by its path. */
function site() {
  const files = new Set(["README.md"]);
  const contents = new Map();
  for (const file of files) {
    const content = file.endsWith(".md")
      ? pageOf(file, (it) => files.add(it))
      : readFileSync(join(root, file));
    contents.set(`manual/${siteName(file)}`, content);
  }
  return contents;
}

const TYPES = { html: "text/html", png: "image/png", txt: "text/plain; charset=utf-8" };

/** A plugin for Vite that serves the manual, and builds it. */
export const manualPages = () => ({
  name: "manual-pages",
  configureServer({ middlewares }) {
    middlewares.use("/manual", ({ url }, response, next) => {
      const content = site().get(`manual${url}`);
      if (content === undefined) next();
      else response.setHeader("Content-Type", TYPES[url.split(".").at(-1)]).end(content);
    });
  },
  generateBundle() {
    for (const [fileName, source] of site()) this.emitFile({ type: "asset", fileName, source });
  },
});
