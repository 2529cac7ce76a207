import type { LookupEvent, PropertyError, PropertyHelper } from "@propertyhelper/core";
import { type SecretNames, Secrets } from "@propertyhelper/secrets";

/** The option of each function that masks secrets in its errors. */
export interface SecretsOption {
  /** More names of secrets, where `*` matches anything and a leading `!` exempts. `false` leaves errors unmasked. */
  secrets?: SecretNames;
}

/** Masks the errors of one call. Until there is one, it only keeps the lookups, as no other value can get into it. */
export class ErrorMasker {
  readonly #helper: PropertyHelper;
  readonly #secrets: Secrets;
  readonly #lookups: LookupEvent[] = [];

  constructor(helper: PropertyHelper, { secrets }: SecretsOption) {
    this.#helper = helper;
    this.#secrets = new Secrets(secrets).heed(helper);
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
