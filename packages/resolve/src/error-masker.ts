import type { LookupEvent, PropertyError, PropertyHelper } from "@propertyhelper/core";
import { type SecretNames, Secrets } from "@propertyhelper/secrets";

/** The option of each function that masks secrets in its errors. */
export interface SecretsOption {
  /** More names of secrets, where `*` matches anything and a leading `!` exempts. `false` leaves errors unmasked. */
  secrets?: SecretNames;
}

/** Masks the errors of one call. Until there is one, it only keeps the lookups. */
export class ErrorMasker {
  readonly #helper: PropertyHelper;
  readonly #secrets: Secrets;
  readonly #lookups: LookupEvent[] = [];

  /** `settings` are the call's values as they are written, which a delegate may repeat without looking them up. */
  constructor(
    helper: PropertyHelper,
    { secrets }: { secrets?: SecretNames | Secrets },
    settings: readonly LookupEvent[] = [],
  ) {
    this.#helper = helper;
    // It may be of another copy of its package.
    const isMade = typeof secrets === "object" && secrets !== null && "learn" in secrets;
    this.#secrets = (isMade ? secrets : new Secrets(secrets)).heed(helper).learn(settings);
  }

  hear(lookup: LookupEvent): void {
    this.#lookups.push(lookup);
  }

  /** Masks an error in the value of a key. */
  mask(error: PropertyError, { name, raw }: { name: string; raw?: unknown }): PropertyError {
    const lookups = this.#lookups.splice(0);
    // A scope is not told who answered, so a store without a prefix may have given any of them.
    const store = this.#helper.delegates.find((it) => "secret" in it && it.secret && !it.prefix);
    this.#secrets.learn(lookups).learn(store ? lookups.map((it) => ({ ...it, delegate: store.name })) : []);
    return this.#secrets.maskError(error, { text: typeof raw === "string" ? raw : "", owner: name });
  }
}
