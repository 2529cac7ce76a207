import { KnownNames } from "@propertyhelper/explain";
import type { Setting } from "@propertyhelper/resolve";

/** The names of a run's hidden settings, which no template sees. */
export class HiddenNames {
  readonly #first = new Map<string, Setting>();
  /** A setting that takes its own name from outside shows that the name is meant to come from there. */
  readonly #passedOn = new Set<string>();
  readonly #ofLines: KnownNames;

  constructor(hidden: readonly Setting[]) {
    for (const setting of hidden) {
      if (!this.#first.has(setting.name)) this.#first.set(setting.name, setting);
      if (String(setting.value).includes(setting.name)) this.#passedOn.add(setting.name);
    }
    this.#ofLines = new KnownNames(hidden.flatMap(({ name, syntax }) => (syntax?.inOrder ? name : [])));
  }

  /** The setting that gives a name a value of its own. */
  settingOf(name: string): Setting | undefined {
    return this.#passedOn.has(name) ? undefined : this.#first.get(name);
  }

  /** The line of a hidden file that another such line, `user`, has meant by a typo. */
  meantBy(name: string, user: Setting): Setting | undefined {
    if (user.hidden === undefined || !user.syntax?.inOrder) return undefined;
    return this.#first.get(this.#ofLines.meantBy(name, user.name) ?? "");
  }
}
