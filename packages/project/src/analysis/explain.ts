import { resolve } from "node:path";
import { PropertyError } from "@propertyhelper/core";
import { type Explanation, maskExplanation } from "@propertyhelper/explain";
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

  for (const { workspace, explainer } of runs.toSorted((a, b) => nearness(b) - nearness(a))) {
    const { helper, secrets, settle } = workspace;
    const whole = await settle(() => explainer.explain(helper, name)).catch((error) => {
      throw error instanceof PropertyError ? secrets.maskError(error) : error;
    });
    const explanation = withStores(maskExplanation(whole, secrets), whole);
    if (explanation.value !== undefined) return explanation;
  }
  return { name, value: undefined, builtFrom: [], lost: [] };
}
