// `npm run bench -- [PART...]` measures the built packages against their peers and targets.
import { cpus } from "node:os";
import { checking } from "./checking.js";
import { compose } from "./compose.js";
import { dialects } from "./dialects.js";
import { expansion } from "./expansion.js";
import { filters } from "./filters.js";
import { large } from "./large.js";
import { table } from "./measure.js";
import { records } from "./records.js";
import { asyncChains, resolving } from "./resolving.js";
import { limits, scaling } from "./scaling.js";
import { size } from "./size.js";
import { envStartup, startup } from "./startup.js";
import { shortAsync } from "./waiting.js";

const parts = {
  expansion,
  records,
  filters,
  dialects,
  large,
  envStartup,
  resolving,
  shortAsync,
  asyncChains,
  checking,
  compose,
  scaling,
  limits,
  startup,
  size,
};
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts);
const unknown = chosen.find((name) => !Object.hasOwn(parts, name));
if (unknown) throw new Error(`unknown part "${unknown}"; expected one of ${Object.keys(parts).join(", ")}`);

console.log(`Node ${process.versions.node}, ${process.platform}, ${cpus().length} × ${cpus()[0]?.model}`);
const targets = [];
for (const name of chosen) targets.push(...(await parts[name]()));
table("Targets", ["measure", "result", "target", ""], targets);
