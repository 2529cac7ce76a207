import { join } from "node:path";
import { resourcesIn } from "../ant/measures.js";
import { EVERY_FILE } from "../ant/written-files.js";
import { uncertainty } from "../api/place.js";
import { textOf } from "../api/reference.js";
import type { ChildBuild, Parameter, Task, TaskContext } from "../api/task.js";
import { splitPath, type TaskElement } from "../api/task-element.js";
import type { WrittenElement } from "../api/written-element.js";
import { builtIn, certainPrefixOf, prefixOf } from "./built-in.js";
import { propertyValue, settingsInFile } from "./property.js";

type Start = (options: Pick<ChildBuild, "file" | "dir" | "inheritAll" | "isNative">) => Promise<void>;

/** The attributes that say what runs. If one is uncertain, a real build may write any file. */
const CHOOSERS = ["target", "dir", "antfile", "genericantfile"];

const isParameter = ({ name }: WrittenElement): boolean => /^(param|property)$/i.test(name);

/** A task that starts child builds, with the targets, parameters and references that its element names. */
function starter(
  name: string,
  run: (element: TaskElement, context: TaskContext, start: Start) => Promise<void>,
): Task {
  async function prepare({ written }: TaskElement, context: TaskContext): Promise<void> {
    // Each parameter carries only its own doubts into the child, so they are expanded apart from the rest.
    const element = (await context.expand({
      ...written,
      children: written.children.filter((it) => !isParameter(it)),
    })) as TaskElement;
    const parameters: Parameter[] = element
      .all("propertyset")
      .map((set) => ({ doubt: uncertainty(set, "is not evaluated") }));
    for (const child of written.children.filter(isParameter))
      parameters.push(...(await parametersOf(child, context.fork())));
    context.guess(`what <${name}> runs`, context.ownDoubt);
    const choice = [
      ...CHOOSERS.map((it) => element.doubtOf(it)),
      ...element.all("target").map((it) => it.doubtOf()),
    ].find(Boolean);
    if (choice) context.disk.mightWrite(EVERY_FILE, choice.cause);
    const targets = [
      element.get("target") ?? "",
      ...element.all("target").map((it) => it.need("name")),
    ].filter(Boolean);
    const references = element
      .all("reference")
      .map((it) => [it.need("refid"), it.get("torefid") ?? it.need("refid")] as const);
    await run(element, context, (options) => {
      const log = element.get("output");
      if (log !== undefined)
        context.disk.mightWrite(element.resolve(log, options.dir), uncertainty(element, "would write a log"));
      const inheritRefs = element.flag("inheritrefs");
      return context.runChild({ ...options, targets, parameters, references, inheritRefs });
    });
  }
  return builtIn(name, prepare, "nothing");
}

async function parametersOf(written: WrittenElement, context: TaskContext): Promise<Parameter[]> {
  const element = await context.expand(written);
  if (!element) return context.ownDoubt ? [{ doubt: context.ownDoubt }] : [];
  if (element.has("name")) {
    const settings = [
      { name: element.need("name"), value: propertyValue(element, context), syntax: { isLiteral: true } },
    ];
    const nameDoubt = element.doubtOf("name");
    return [
      { settings, doubt: context.ownDoubt },
      ...(nameDoubt ? [{ prefix: nameDoubt.prefix, doubt: nameDoubt.cause }] : []),
    ];
  }
  if (!element.has("file"))
    return [{ prefix: certainPrefixOf(element), doubt: uncertainty(element, "is not evaluated") }];
  const settings = await settingsInFile(element, context);
  const doubt = context.ownDoubt;
  return [
    { settings, prefix: prefixOf(element), doubt },
    ...(doubt ? [{ prefix: certainPrefixOf(element), doubt }] : []),
  ];
}

export const antcall = starter("antcall", (element, context, start) => {
  if (!element.all("target").length) element.need("target");
  return start({ file: context.buildFile, inheritAll: element.flag("inheritall", true) });
});

export const ant = starter("ant", (element, _context, start) => {
  const dir = element.path("dir");
  const file = element.resolve(element.get("antfile") ?? "build.xml", dir);
  return start({
    file,
    dir,
    inheritAll: element.flag("inheritall", true),
    isNative: element.flag("usenativebasedir"),
  });
});

export const subant = starter("subant", async (element, context, start) => {
  const sources = element.children.filter(({ kind }) => !/^(target|reference|propertyset)$/.test(kind));
  if (!sources.length && !element.has("buildpathref")) element.need("buildpath");
  const referred = element.has("buildpathref")
    ? context.referenced(element, "buildpathref").resources(context)
    : [];
  const paths = [
    ...splitPath(element.get("buildpath") ?? "", element),
    ...[...referred, ...resourcesIn(element, context, sources)].map(textOf),
  ];
  context.guess("what <subant> runs", context.ownDoubt);
  if (context.ownDoubt) context.disk.mightWrite(EVERY_FILE, context.ownDoubt);

  const generic = element.path("genericantfile");
  for (const path of new Set(paths)) {
    const isFolder = context.disk.stat(path)?.isDirectory();
    const dir = isFolder && generic ? path : undefined;
    const file = isFolder ? (generic ?? join(path, element.get("antfile") ?? "build.xml")) : path;
    try {
      await start({ file, dir, inheritAll: element.flag("inheritall"), isNative: !dir });
    } catch (error) {
      if (element.flag("failonerror", true) || !context.isFailure(error)) throw error;
    }
  }
});
