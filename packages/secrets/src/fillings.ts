import { type Delegate, type LookupEvent, type Origin, PropertyHelper } from "@propertyhelper/core";

/** Gives what is to stand for the text of one placeholder, from the lookups that this was made of. */
type Replace = (filling: string, uses: readonly LookupEvent[]) => string;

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
  const expanders = delegates.filter((it) => "parsePropertyName" in it || "readPlaceholder" in it);
  const helper = new PropertyHelper({ delegates: expanders });

  function fill(text: string, onUnset: "keep" | "empty", replace: Replace): string {
    let [start, next] = [0, 0];
    const skip = (): void => {
      start = next;
    };
    return helper.expand(text, {
      expander: template?.expander,
      onUnset,
      onMissing: skip,
      onError: skip,
      scope: {
        isExpanded: () => true,
        // What an evaluator looked up stands before its own answer.
        lookup({ name }) {
          let index = next;
          while (index < uses.length && uses[index]?.name !== name) index++;
          if (index < uses.length) next = index + 1;
          return uses[index]?.value;
        },
      },
      escape(filling) {
        const own = uses.slice(start, next);
        skip();
        return replace(filling, own);
      },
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
