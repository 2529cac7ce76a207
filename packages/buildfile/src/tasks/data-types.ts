import { register } from "../api/reference.js";
import { builtIn } from "./built-in.js";

export const dataTypes = ["dirset", "filelist", "fileset", "path", "patternset", "url"].map((name) =>
  builtIn(name, register),
);
