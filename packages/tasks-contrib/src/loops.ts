import type {
  MacroValue,
  Parameter,
  TaskContext,
  TaskElement,
  WrittenElement,
} from "@propertyhelper/buildfile";
import { childrenBesides, childrenNamed, fail, trim } from "./elements.js";

/** Runs its element's children, one level deeper in macros. */
const body = {
  name: "sequential",
  pure: true,
  expands: "nothing",
  run: ({ written }: TaskElement, context: TaskContext) => context.run(written.children),
} as const;

/** The items of `list`. Each character of the delimiter separates, and no item is empty. */
function listed(element: TaskElement): string[] {
  const separators = (element.get("delimiter") ?? ",").replace(/[\\\]^-]/g, "\\$&");
  const items = element.get("list")?.match(new RegExp(`[^${separators}]+`, "g")) ?? [];
  return element.flag("trim") ? items.map(trim) : items;
}

function* counted(element: TaskElement): Generator<string> {
  const [begin = 0, end, step = 1] = ["begin", "end", "step"].map((attribute) => element.integer(attribute));
  if (end === undefined) return;
  if (step === 0 || end > begin !== step > 0)
    fail(element, "The step of this <for> must lead from its begin to its end.");
  for (let index = begin; step > 0 ? index <= end : index >= end; index += step) yield String(index);
}

/** The files of the paths and sets among `sources`, each once. */
async function filesOf(sources: WrittenElement[], context: TaskContext): Promise<string[]> {
  const files = new Set<string>();
  for (const source of sources) {
    const element = await context.expand(source);
    if (element && !/^(path|fileset|dirset)$/.test(element.kind))
      context.suspect(`has a <${element.name}>, which is not evaluated`);
    for (const resource of element ? context.typeOf(element).resources(context) : [])
      files.add("path" in resource ? resource.path : resource.text);
  }
  return [...files];
}

export async function forTask(element: TaskElement, context: TaskContext): Promise<void> {
  const parameter = element.need("param").toLowerCase();
  const sequential =
    childrenNamed(element.written, "sequential")[0] ??
    fail(element, "This <for> needs a <sequential> inside.");
  const sources = childrenBesides(element.written, "sequential");
  if (!element.has("list") && !element.has("end") && !sources.length)
    fail(element, "This <for> needs a list, an end or a path.");
  const files = await filesOf(sources, context);
  if (element.flag("parallel")) context.suspect("runs its rounds in any order");
  const doubt = context.ownDoubt;
  context.guess("how often <for> runs", doubt);

  function round(value: MacroValue, runner: TaskContext): Promise<void> {
    return runner.runWith(body, context.instantiate(sequential, new Map([[parameter, value]])));
  }

  // A real build may have other items, and build other names from them.
  if (doubt) await round({ text: `@{${parameter}}`, doubt }, context.fork({ isHypothetical: true }));
  let failures = 0;
  for (const items of [listed(element), counted(element), files]) {
    for (const text of items) {
      await round({ text }, context).catch((error) => {
        if (!element.flag("keepgoing") || !context.isFailure(error)) throw error;
        failures++;
      });
    }
  }
  if (failures)
    fail(
      element,
      `This <for> failed in ${failures} of its rounds. Remove keepgoing to see the first failure.`,
    );
}

export async function foreach(element: TaskElement, context: TaskContext): Promise<void> {
  const { written } = element;
  const [name, target] = [element.need("param"), element.need("target")];
  const sources = childrenBesides(written, "param", "reference");
  if (!element.has("list") && !sources.length) fail(element, "This <foreach> needs a list or a path.");
  const items = [...listed(element), ...(await filesOf(sources, context))];
  const doubt = context.ownDoubt;
  context.guess("how often <foreach> runs", doubt);
  // A target that is not known may write any file.
  const targetDoubt = element.doubtOf("target");
  if (targetDoubt) context.disk.mightWrite(element.resolve("/"), targetDoubt.cause);

  const parameters: Parameter[] = [];
  for (const child of childrenNamed(written, "param"))
    parameters.push(await parameterOf(child, context.fork()));
  const references: [string, string][] = [];
  for (const child of childrenNamed(written, "reference")) {
    const reference = await context.expand(child);
    if (reference)
      references.push([reference.need("refid"), reference.get("torefid") ?? reference.need("refid")]);
  }

  function call(value: string, caller: TaskContext): Promise<void> {
    return caller.runChild({
      file: context.buildFile,
      targets: [target],
      inheritAll: element.flag("inheritall"),
      inheritRefs: element.flag("inheritrefs"),
      parameters: [...parameters, { settings: [{ name, value, syntax: { isLiteral: true } }], doubt }],
      references,
    });
  }

  if (doubt && !items.length) await call(`\${${name}}`, context.fork({ isHypothetical: true }));
  for (const item of items) await call(item, context);
}

async function parameterOf(written: WrittenElement, context: TaskContext): Promise<Parameter> {
  const element = await context.expand(written);
  if (!element) return { settings: context.ownDoubt ? undefined : [], doubt: context.ownDoubt };
  const value = element.path("location") ?? element.get("value");
  if (value === undefined || element.doubtOf("name")) return { doubt: context.ownDoubt };
  return {
    settings: [{ name: element.need("name"), value, syntax: { isLiteral: true } }],
    doubt: context.ownDoubt,
  };
}
