import type { BuildOptions, BuildResult, Task } from "@propertyhelper/buildfile";
import { loadConfig } from "@propertyhelper/config";
import type { Delegate, PropertyHelper, UnsetPolicy } from "@propertyhelper/core";
import type { Setting } from "@propertyhelper/resolve";
import { type Call, UsageError } from "./arguments.js";
import { BUNDLED, moduleName } from "./bundled.js";
import { type Finding, reportFindings } from "./findings.js";
import { reportError, type Severity } from "./terminal.js";
import { reportSkipped, reportUncertain } from "./uncertainty.js";
import { UsageLog } from "./usage-log.js";

/** The properties that a command line defines, and what is wrong with them. */
export interface Workspace {
  helper: PropertyHelper;
  configPath: string | undefined;
  build: BuildResult | undefined;
  usage: UsageLog;
  /** The policy to expand with. Where it is `throw`, an unset reference becomes a finding. */
  onUnset: UnsetPolicy;
  findings: Finding[];
  /** Reports what bears on the properties asked for, or on `"all"`, and tells whether the command may go on. */
  conclude(scope?: "all"): Promise<boolean>;
}

/** What a command adds to its call. */
export interface Needs extends Pick<BuildOptions, "targets" | "onEcho"> {
  listener?: Delegate;
  /** Makes an unset reference an error, as `--strict` does. */
  failsOnUnset?: boolean;
  /** Reports and counts what is uncertain about a build, besides the properties asked for. */
  reportDoubts?: (build: BuildResult, severity: Severity) => number;
}

/** Loads the config, `-D`, the property files and the build file. */
export async function open({ options }: Call, needs: Needs = {}): Promise<Workspace> {
  if (options.target && options.buildfile === undefined)
    throw new UsageError("--target needs a build file: add -f FILE");
  const usage = new UsageLog();
  const findings: Finding[] = [];
  const isStrict = Boolean(options.strict || needs.failsOnUnset);
  const policyFor = (configured: UnsetPolicy): UnsetPolicy =>
    isStrict || configured === "keep" ? "throw" : configured;

  const decoding = { encoding: options.encoding, onWarning: reportError.bind(null, "warning") };

  const config = await loadConfig({
    path: options["no-config"] ? false : options.config,
    use: [...(await Promise.all((options.use ?? []).map(moduleName))), usage, needs.listener ?? []],
    settings: (options.define ?? []).map(definition),
    files: options.propertyfile,
    ...decoding,
    bundled: BUNDLED,
    onUnset: policyFor,
    onError: (error, { name, file, line }) =>
      findings.push({ error: error.with({ file, line }), owner: name }),
  });

  let build: BuildResult | undefined;
  if (options.buildfile !== undefined && findings.every(({ error }) => error.code === "UNSET")) {
    const { evaluateBuildFile } = await import("@propertyhelper/buildfile");
    build = await evaluateBuildFile(options.buildfile, {
      helper: config.helper,
      tasks: config.tasks as Task[],
      targets: needs.targets ?? options.target,
      onEcho: needs.onEcho,
      ...decoding,
      entityRoot: options["entity-root"],
    });
    for (const finding of build.unset) findings.push(finding);
    reportSkipped(build);
  }
  const helper = build?.helper ?? config.helper;
  usage.asked.clear();

  async function conclude(scope?: "all"): Promise<boolean> {
    const reached = usage.reached();
    const bears = ({ error, template, owner }: Finding): boolean =>
      Boolean(scope || template) || error.code !== "UNSET" || (owner !== undefined && reached.has(owner));
    const relevant = findings.filter(bears);
    const failsOnUnset = isStrict || config.helper.onUnset === "throw";
    const severity = options.strict ? "error" : "warning";
    const doubts = !build
      ? 0
      : (await reportUncertain(build, usage.asked.keys(), severity)) +
        (needs.reportDoubts?.(build, severity) ?? 0);
    await reportFindings(relevant, helper, failsOnUnset, options.encoding);
    return (
      !relevant.some(({ error }) => failsOnUnset || error.code !== "UNSET") && !(options.strict && doubts)
    );
  }

  return {
    helper,
    configPath: config.path,
    build,
    usage,
    onUnset: policyFor(config.helper.onUnset),
    findings,
    conclude,
  };
}

function definition(text: string): Setting {
  const at = text.indexOf("=");
  if (at < 0) throw new UsageError(`-D${text} needs a value: -D${text}=VALUE`);
  return { name: text.slice(0, at), value: text.slice(at + 1), user: true, label: "-D" };
}
