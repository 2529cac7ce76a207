import type { Span } from "./spans.js";

/** What follows the host's colon in a URL without a password. */
const PORT = /^(\d{1,5}|\0+|\$\{[^}]*\}|\$\w*PORT)[/?"',;<} ]/;

/** The group of each is the password. */
const FORMS = [
  // A URL, also one that has lost its colon or a slash, or has a blank in its password.
  /[:/]\/[^\s:/{[]{0,256}:((?:(?!:\/\/)\S){1,1024}?(?: [^\s/]{1,256}?)?)@(?![^\s"',=@]{0,256}@)/dg,
  // A token in place of the user, as Git's hosts take it.
  /\bhttps?:\/\/([\w-]{20,256})@/dg,
  // Go's MySQL driver.
  /\w:([^\s:]{1,256})@(?:tcp|unix)\(/dg,
  /\bjdbc:oracle:\w{1,16}:\w{1,128}\/([^\s@]{1,256})@/dg,
  // Alone, the names PWD and key are ordinary.
  /;PWD=([^;"\n]+)/dg,
  /[?&]key=([^\s&;"']+)/dg,
];

/** Where the passwords of URLs and of other addresses stand in a text. */
export function passwordsIn(text: string): Span[] {
  if (!/[@=]/.test(text)) return [];
  return FORMS.flatMap((form) => [...text.matchAll(form)]).flatMap((match) =>
    PORT.test(match[1] as string) ? [] : [match.indices?.[1] as Span],
  );
}
