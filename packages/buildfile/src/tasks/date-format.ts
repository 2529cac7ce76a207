import { PropertyError } from "@propertyhelper/core";

const MONTHS = "January February March April May June July August September October November December".split(
  " ",
);
const DAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");
const DAY = 86_400_000;

/** Formats as Java's `SimpleDateFormat` does in US English. `isExact` is false where another locale or a zone's name matters. */
export function formatDate(
  date: Date,
  pattern: string,
  timeZone?: string,
  locale?: string,
): { text: string; isExact: boolean } {
  const offset = offsetOf(date, timeZone);
  /** Its UTC fields are the wall clock's. */
  const wall = new Date(date.getTime() + offset * 60_000);
  const hour = wall.getUTCHours();
  const dayOfYear = (day: Date): number =>
    Math.floor((day.getTime() - Date.UTC(day.getUTCFullYear(), 0)) / DAY) + 1;
  /** A week belongs to the year of its Saturday. */
  const saturday = new Date(wall.getTime() + (6 - wall.getUTCDay()) * DAY);
  const numbers: Record<string, number> = {
    y: wall.getUTCFullYear(),
    Y: saturday.getUTCFullYear(),
    M: wall.getUTCMonth() + 1,
    L: wall.getUTCMonth() + 1,
    w: Math.ceil(dayOfYear(saturday) / 7),
    W: Math.ceil((wall.getUTCDate() + 6 - wall.getUTCDay()) / 7),
    D: dayOfYear(wall),
    d: wall.getUTCDate(),
    F: Math.ceil(wall.getUTCDate() / 7),
    u: wall.getUTCDay() || 7,
    H: hour,
    k: hour || 24,
    K: hour % 12,
    h: hour % 12 || 12,
    m: wall.getUTCMinutes(),
    s: wall.getUTCSeconds(),
    S: wall.getUTCMilliseconds(),
  };
  let isExact = true;

  function field(letter: string, width: number): string {
    const word = (text = ""): string => {
      isExact &&= locale === undefined || /^en([\s,_]+US)?$/i.test(locale);
      return width < 4 ? text.slice(0, 3) : text;
    };
    if ("ML".includes(letter) && width > 2) return word(MONTHS[wall.getUTCMonth()]);
    if (letter === "E") return word(DAYS[wall.getUTCDay()]);
    if (letter === "a") return word(hour < 12 ? "AM" : "PM");
    if (letter === "G") return word("AD");
    if (letter === "Z") return signed(offset, "");
    if (letter === "X")
      return offset === 0 ? "Z" : signed(offset, width > 2 ? ":" : "").slice(0, width === 1 ? 3 : undefined);
    if (letter === "z") {
      const zone = timeZone ?? Intl.DateTimeFormat().resolvedOptions().timeZone;
      isExact &&= width < 4 && /^(UTC|GMT)$/.test(zone);
      return /^(UTC|GMT)$/.test(zone) ? zone : `GMT${signed(offset, ":")}`;
    }
    const number = numbers[letter];
    if (number === undefined)
      throw new PropertyError(
        "SYNTAX",
        `The letter "${letter}" has no meaning in a date pattern. Put it in 'quotes'.`,
      );
    if ("YwW".includes(letter)) word();
    return pad("yY".includes(letter) && width === 2 ? number % 100 : number, width);
  }

  const text = pattern.replace(
    /''|'((?:[^']|'')*)'|([a-zA-Z])\2*/g,
    (whole, quoted?: string, letter?: string) =>
      letter ? field(letter, whole.length) : (quoted?.replaceAll("''", "'") ?? "'"),
  );
  return { text, isExact };
}

const pad = (number: number, width: number): string => String(number).padStart(width, "0");

const signed = (minutes: number, separator: string): string =>
  `${minutes < 0 ? "-" : "+"}${pad(Math.floor(Math.abs(minutes) / 60), 2)}${separator}${pad(Math.abs(minutes) % 60, 2)}`;

/** A zone's distance from UTC in minutes. As in Java, a zone that nobody knows is GMT. */
function offsetOf(date: Date, timeZone: string | undefined): number {
  if (timeZone === undefined) return -date.getTimezoneOffset();
  let name = timeZone;
  try {
    name = date.toLocaleString("en-US", { timeZone, timeZoneName: "longOffset" }).replace(/.* /, "");
  } catch {
    // What is left is Java's own form, GMT+2, or nonsense.
  }
  const [, sign, hours = 0, minutes = 0] = /^GMT([+-])(\d\d?):?(\d\d)?$/.exec(name) ?? [];
  return (sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
}
