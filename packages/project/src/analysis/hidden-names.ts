import { KnownNames } from "@propertyhelper/explain";
import type { Setting } from "@propertyhelper/resolve";

/** The names of a run's hidden settings, which no template sees. */
export class HiddenNames {
  readonly #byName = new Map<string, Setting[]>();
  readonly #ofLines: KnownNames;

  constructor(hidden: readonly Setting[]) {
    for (const it of hidden) if (!this.#byName.get(it.name)?.push(it)) this.#byName.set(it.name, [it]);
    this.#ofLines = new KnownNames(hidden.flatMap(({ name, syntax }) => (syntax?.inOrder ? name : [])));
  }

  /** The setting that gives a name a value of its own. Short of a file's line, one that passes the name on shows that it is meant to come from outside. */
  settingOf(name: string): Setting | undefined {
    const settings = this.#byName.get(name) ?? [];
    const passesOn = ({ value }: Setting): boolean => String(value).includes(name);
    const line = settings.find((it) => it.syntax?.inOrder && !passesOn(it));
    return line ?? (settings.some(passesOn) ? undefined : settings[0]);
  }

  /** The line of a hidden file that another such line, `user`, has meant by a typo. */
  meantBy(name: string, user: Setting): Setting | undefined {
    if (user.hidden === undefined || !user.syntax?.inOrder) return undefined;
    return this.#byName.get(this.#ofLines.meantBy(name, user.name) ?? "")?.[0];
  }
}
