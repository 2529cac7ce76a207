// The platform's URL class would rewrite the host, the port and the path, which Java leaves alone.

const URL_PARTS =
  /^(?:url:)?(https?|ftp|file|mailto|jrt):(?:\/\/(?!\/\/)([^/?#]*))?([^?#]*)(\?[^#]*)?(?:#(.*))?$/is;
const AUTHORITY = /^(?:([^@]*)@)?(\[[\da-f:.]+\]|[^:@]*)(?::(\d*))?$/i;
const LABEL = /^(?!-)[a-z\d-]+(?<!-)$/i;

/** Encodes each part as `java.net.URI` does, or gives `undefined` for what Java refuses. */
export function encodeUrl(text: string): string | undefined {
  const [, scheme, authority = "", path = "", query, fragment] = URL_PARTS.exec(trim(text)) ?? [];
  const [, user, host, port] = AUTHORITY.exec(authority) ?? [];
  if (!scheme || host === undefined || (authority && !isHost(host)) || /\p{Surrogate}/u.test(text))
    return undefined;
  if (path ? !path.startsWith("/") : !host && query === undefined && fragment === undefined) return undefined;
  return [
    `${scheme.toLowerCase()}://`,
    user === undefined ? "" : `${encode(user)}@`,
    host,
    port ? `:${Number(port)}` : "",
    encode(path),
    query === undefined ? "" : keepBrackets(encode(query)),
    fragment === undefined ? "" : `#${keepBrackets(encode(fragment))}`,
  ].join("");
}

const encode = (part: string): string => encodeURI(part.normalize("NFC")).replaceAll("#", "%23");

const keepBrackets = (encoded: string): string => encoded.replaceAll("%5B", "[").replaceAll("%5D", "]");

/** Java trims control characters and spaces, but no other white space. */
function trim(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && text.charCodeAt(start) <= 32) start++;
  while (start < end && text.charCodeAt(end - 1) <= 32) end--;
  return text.slice(start, end);
}

function isHost(host: string): boolean {
  if (host.startsWith("[")) return host.includes(":");
  const labels = host.replace(/\.$/, "").split(".");
  const isAddress = /^(\d+\.){3}\d+$/.test(host) && labels.every((label) => Number(label) < 256);
  const endsWell = labels.length === 1 || /^[a-z]/i.test(labels.at(-1) as string);
  return isAddress || (endsWell && labels.every((label) => LABEL.test(label)));
}
