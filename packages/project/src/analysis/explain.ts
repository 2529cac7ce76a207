import { resolve } from "node:path";
import { PropertyError } from "@propertyhelper/core";
import { type Explanation, maskExplanation } from "@propertyhelper/explain";
import type { Setting } from "@propertyhelper/resolve";
import { settingsBehind } from "@propertyhelper/secrets";
import { NOT_FETCHED } from "./offline.js";
import type { Run } from "./run.js";

/** Explains a name in the first run that sets it. Those in which the line `at` counts are tried first. */
export async function explainIn(
  runs: readonly Run[],
  name: string,
  at: { file: string; line?: number } | undefined,
  notFetched: ReadonlySet<string>,
): Promise<Explanation> {
  const file = at && resolve(at.file);
  /** The last line of that file, up to the one asked for, at which a setting of the run starts. */
  const nearness = ({ workspace }: Run): number =>
    workspace.settings.reduce(
      (best, { file: its, line = 0 }) =>
        its === file && line <= (at?.line ?? 0) ? Math.max(best, line) : best,
      0,
    );

  function withStores(masked: Explanation, whole: Explanation): Explanation {
    if (notFetched.has(whole.name) && (whole.value === undefined || whole.source?.delegate !== undefined))
      return { name: masked.name, value: NOT_FETCHED, builtFrom: [], lost: [] };
    const builtFrom = masked.builtFrom.map((part, index) => withStores(part, whole.builtFrom[index] ?? part));
    return { ...masked, builtFrom };
  }

  for (const run of runs.toSorted((a, b) => nearness(b) - nearness(a))) {
    const { workspace, explainer } = run;
    const { helper, secrets, settle } = workspace;
    const hidden = hiddenAt(run, name, file, at?.line);
    const whole = await settle(() =>
      hidden ? explainHidden(run, hidden) : explainer.explain(helper, name),
    ).catch((error) => {
      throw error instanceof PropertyError ? secrets.maskError(error) : error;
    });
    const explanation = withStores(maskExplanation(whole, secrets), whole);
    if (explanation.value !== undefined) return explanation;
  }
  return { name, value: undefined, builtFrom: [], lost: [] };
}

/** The setting that a name stands for on a line of a file that gives no properties, such as a Compose `env_file`. */
function hiddenAt({ workspace }: Run, name: string, file: string | undefined, line = 0): Setting | undefined {
  if (workspace.settings.some((it) => it.file === file) || workspace.claim.templates?.includes(file ?? ""))
    return undefined;
  const own = workspace.hidden.find((it) => it.file === file && it.line === line);
  return own?.name === name ? own : own?.sees?.get(name)?.[0];
}

function explainHidden({ workspace, explainer }: Run, setting: Setting): Explanation {
  const event = workspace.resolve(setting);
  for (const it of [event, ...settingsBehind(event)]) workspace.secrets.onSet(it);
  return explainer.explainSetting(workspace.helper, event);
}
