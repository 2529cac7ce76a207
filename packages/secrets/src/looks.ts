import type { Span } from "./spans.js";

/** How the tokens of well-known services start. */
const TOKEN_PREFIXES = [
  "gh[pousr]_|github_pat_|glpat-|npm_|pypi-AgE|dckr_pat_",
  "[sr]k_(?:live|test)_|whsec_|shp(?:at|ss)_|xox[abprs]-|xapp-|SG\\.",
  "AIza|GOCSPX-|ya29\\.|dop_v1_|hv[sb]\\.|AGE-SECRET-KEY-|sk-(?:proj|ant)-|sk-|hf_",
].join("|");

/** Texts that are secrets under any name. The group of each is what is masked. */
const LOOKS = [
  // A private key, also one that is cut off.
  /(-----BEGIN [A-Z ]{0,32}PRIVATE KEY.*?(?:-----END [A-Z ]{0,64}-*|$))/dgs,
  // A JWT, signed or encrypted.
  /(?<![\w-])(eyJ[\w-]{8}[\w-]*\.[\w-]*\.[\w.-]*)/dg,
  // A password's hash in the form of crypt, whose "$" may be doubled or escaped.
  /([\\$]?\$(?:2[abxy]?[\\$]?\$\d\d|argon2(?:id|i|d)|apr1|scrypt|pbkdf2[\w-]{0,8}|[156y])[\\$]?\$[A-Za-z\d./+=,$\\]{12}[\w./+=,$\\-]*)/dg,
  // One of Django, Werkzeug, LDAP or PostgreSQL.
  /((?:\bpbkdf2[_:]sha\d{1,3}[$:]|\bscrypt:\d|\{S?SHA\d{0,3}\}|\bSCRAM-SHA-256\$)[\w./+=:$\\]{12}[\w./+=:$\\]*)/dg,
  // A token. Its long random run tells it from a name such as npm_config_registry.
  new RegExp(
    `(?<![\\w.-])((?:${TOKEN_PREFIXES})(?=[\\w.-]{0,64}?(?:[A-Za-z\\d]{20}|[a-z][A-Z\\d][A-Za-z\\d]{6}))[\\w.-]{16}[\\w.-]*)`,
    "dg",
  ),
  // An access key of AWS.
  /\b(A[KS]IA[A-Z\d]{16})\b/dg,
  // The signature of a URL, and the part of a webhook's that lets anyone post.
  /(?:[?&]|&amp;|SharedAccessSignature[= ])(?:sig|hmac|(?:x-amz-|x-goog-|oauth_)?signature)=([^\s&;"']+)/dgi,
  /(?:hooks\.slack\.com\/services\/\w{1,32}|discord(?:app)?\.com\/api\/webhooks)\/\w{1,32}\/([\w-]+)/dg,
];

/** Where a text holds what is a secret by its look alone. */
export function secretLooksIn(text: string): Span[] {
  // Few texts hold any, and `matchAll` copies its pattern each time.
  const present = LOOKS.filter((look) => text.search(look) >= 0);
  return present.flatMap((look) => Array.from(text.matchAll(look), (match) => match.indices?.[1] as Span));
}
