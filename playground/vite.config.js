import { manualPages } from "./manual-pages.js";

const clone = new URL("..", import.meta.url).href.replace(/\/$/, "");

export default ({ command }) => ({
  // A relative base lets the built page be served from any folder.
  base: "./",
  plugins: [manualPages()],
  // A built page may be opened on another machine, whose clone is elsewhere.
  define: { CLONE_URL: JSON.stringify(command === "serve" ? clone : "file:///path/to/clone") },
});
