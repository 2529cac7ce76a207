import {
  type Delegate,
  type LookupEvent,
  type Origin,
  type PropertyEvaluator,
  PropertyHelper,
} from "@propertyhelper/core";

/** Gives what is to stand for the text of one placeholder, from the lookups that this was made of. */
type Replace = (filling: string, uses: readonly LookupEvent[]) => string;

/** The delegates that read a text as these do, and answer nothing: the expanders, and what evaluators declare to them. @internal */
export function readersOf(delegates: readonly Delegate[]): Delegate[] {
  const declarations = delegates.filter((it) => "evaluate" in it).map(declarationsOf);
  return [...declarations, ...delegates.filter((it) => "parsePropertyName" in it || "readPlaceholder" in it)];
}

function declarationsOf(evaluator: PropertyEvaluator): PropertyEvaluator {
  const { name, prefix, secret } = evaluator;
  const namesIn = evaluator.namesIn?.bind(evaluator);
  return { name, prefix, secret, namesIn, overridable: true, sync: true, evaluate: () => undefined };
}

/**
 * A value with the text of each of its placeholders replaced, or `undefined` if its origin does not lead to it.
 * A search for the password "postgres" would also find the scheme of its URL. So the template is filled again,
 * with the answers that it had, and no evaluator is asked.
 */
export function replaceFillings(
  value: string,
  { template, uses = [] }: Origin,
  delegates: readonly Delegate[],
  replace: Replace,
): string | undefined {
  if (!template) return undefined;
  const helper = new PropertyHelper({ delegates: readersOf(delegates) });

  function fill(text: string, onUnset: "keep" | "empty", replace: Replace): string {
    /** The lookups since the last placeholder that was filled. */
    const pending: LookupEvent[] = [];
    let next = 0;
    return helper.expand(text, {
      expander: template?.expander,
      onUnset,
      // An unset name adds nothing to a filling, though it may stand in the default of a secret that does.
      onMissing({ property }) {
        if (pending.at(-1)?.name === property) pending.pop();
      },
      onError: () => pending.splice(0),
      scope: {
        isExpanded: () => true,
        // What an evaluator looked up stands before its own answer.
        lookup({ name }) {
          let index = next;
          while (index < uses.length && uses[index]?.name !== name) index++;
          for (; index < uses.length && next <= index; next++) pending.push(uses[next] as LookupEvent);
          return uses[index]?.value;
        },
      },
      escape: (filling) => replace(filling, pending.splice(0)),
    });
  }

  try {
    const policy = (["keep", "empty"] as const).find(
      (it) => fill(template.text, it, (same) => same) === value,
    );
    return policy && fill(template.text, policy, replace);
  } catch {
    // The template is broken, which its first expansion has reported.
    return undefined;
  }
}
