import { PropertyError } from "@propertyhelper/core";

/** More names of secrets, where `*` matches anything and a leading `!` exempts. `false` turns masking off. */
export type SecretNames = readonly string[] | false;

const KINDS_OF_KEY = "api|app|access|secret|private|master|license|signing|encryption|ssh";

/** What makes "pass" the end of an ordinary word. */
const NO_PASSWORD = "by|com|sur|over|under|tres|low|high|band|multi|render";

/** Most may end a longer word, as in PGPASSWORD and SMTPPASS. The others would be found in MONKEY and BASALT. */
const SECRET_WORD = new RegExp(
  `(password|passwd|passphrase|passcode|secret|token|credential)s?$|^(${KINDS_OF_KEY})?keys?$|(?<!${NO_PASSWORD})pass$|pwd$|^(pw|creds|salt|authorization)$`,
);

/** Alone, these are the shell's folders, and the word for any name at all. */
const ORDINARY = /^(env\.)?(OLD)?PWD$|^keys?\d*$/;

/** Directives of nginx, which take an address, a path or a pattern. */
const NGINX =
  /^(proxy|fastcgi|uwsgi|scgi|grpc|memcached)_(pass(_\w+)?|cache_key)$|^(proxy_)?ssl_certificate_key$/;

/** As the last word, these make a name that of a fact about a secret, as in TOKEN_TTL and JWT_TOKEN_EXPIRES_IN. */
const MEASURE =
  / (ttl|timeout|lifetime|validity|duration|age|expir(e|es|y|ation)( in| time)?|ms|millis|(milli)?seconds|minutes|hours|days|length|size|count|limit|rounds|enabled|prefix|per (sec|second|min|minute|hour|day|week|month))$/;

/** Tokens that are counted, and keys that open nothing. */
const HARMLESS =
  /\b((max|min|num)( new| input| output| prompt| completion| context| total)? tokens|tokens (per \w+|used|remaining)|(cache|partition|sort|foreign|public) keys?)$/;

/** A password's hash that stands alone on a line is read as a name up to its first "=", as in `$argon2id$v=19`. */
const START_OF_HASH = /\$(argon2(id|i|d)|scrypt|pbkdf2[\w-]{0,8}|[56])[\\$]?\$[a-z]{1,6}$/;

/** The words of a name in lower case, with a blank between them. */
const wordsOf = (name: string): string =>
  (name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g) ?? []).join(" ").toLowerCase();

const hasSecretWord = (words: string): boolean =>
  words.endsWith(" auth") || words.split(" ").some((word) => SECRET_WORD.test(word));

/** Whether a word of a name says that it is a secret. */
export function soundsSecret(name: string): boolean {
  if (ORDINARY.test(name) || NGINX.test(name)) return false;
  if (START_OF_HASH.test(name)) return true;
  const words = wordsOf(name);
  // After an operator, as in `TOKEN:-timeout`, the last word is not the name's.
  if (/[^\w.-]/.test(name)) return hasSecretWord(words);
  return !MEASURE.test(words) && hasSecretWord(words.replace(HARMLESS, ""));
}

/** Whether a "key" of no known kind holds a plain word, as in `REPORT_KEY=prod`. Such a key names a thing, and opens none. */
export function isLabel(name: string, value: unknown): boolean {
  if (typeof value !== "string" || !/^[a-z]{1,12}$/.test(value)) return false;
  const words = wordsOf(name).replace(new RegExp(`\\b(${KINDS_OF_KEY}) key`), "$1key");
  return !hasSecretWord(words.replace(/\bkeys?\b/g, ""));
}

/** A user's list of the names of secrets. */
export class NameList {
  readonly #entries: { pieces: string[]; isSecret: boolean }[] = [];

  add(names: readonly string[]): void {
    if (!Array.isArray(names) || names.some((name) => typeof name !== "string")) {
      const reason = 'The option secrets must be false or a list of names, such as ["PIN", "!PUBLIC_*"].';
      throw new PropertyError("USAGE", reason);
    }
    for (const name of names) {
      for (const spelling of spellingsOf(name.replace(/^!/, "")))
        this.#entries.push({ pieces: spelling.split("*"), isSecret: name[0] !== "!" });
    }
  }

  /** What the list says of a name, if anything. An exemption beats the other entries. */
  verdictOn(name: string): boolean | undefined {
    if (!this.#entries.length) return undefined;
    // A listed name also counts as a variable, with an index, and with an operator.
    const inner = name.split(/[:#%/]/).map((it) => it.replace(/^env\.|(\.\d+|\[\d+\])$/g, ""));
    const spellings = [name, ...inner].flatMap(spellingsOf);
    const entries = this.#entries.filter(({ pieces }) => spellings.some((it) => fits(it, pieces)));
    return entries.length ? entries.every(({ isSecret }) => isSecret) : undefined;
  }
}

/** `card.pin-code` reaches a program as CARD_PIN_CODE, and to Spring it is also `card.pinCode` and CARD_PINCODE. */
function spellingsOf(name: string): string[] {
  const dotted = name.toLowerCase().replaceAll("_", ".");
  return [dotted.replaceAll("-", "."), dotted.replaceAll("-", "")];
}

/** Whether a name is these pieces, with anything between them. */
function fits(name: string, [first = "", ...others]: readonly string[]): boolean {
  const last = others.pop();
  if (last === undefined) return name === first;
  let index = first.length;
  for (const piece of others) {
    const found = name.indexOf(piece, index);
    if (found < 0) return false;
    index = found + piece.length;
  }
  return name.startsWith(first) && name.endsWith(last) && index <= name.length - last.length;
}
