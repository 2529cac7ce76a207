import { rawAttribute } from "../api/written-element.js";
import { builtIn } from "./built-in.js";

export const echo = builtIn(
  "echo",
  async ({ written }, context) => {
    if (["file", "output"].some((it) => rawAttribute(written, it) !== undefined)) return context.skip();
    const element = await context.expand(written);
    if (!element || /^(verbose|debug)$/i.test(element.get("level") ?? "")) return;
    // Ant logs whole lines, so a last line end adds nothing.
    context.echo(`${element.get("message") ?? ""}${element.text}`.replace(/\r\n?/g, "\n").replace(/\n$/, ""));
  },
  "nothing",
);
