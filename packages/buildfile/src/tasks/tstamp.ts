import type { Configured } from "../configured.js";
import { formatDate } from "../date-format.js";
import { fail, uncertainty } from "../place.js";
import { prefixOf } from "./loadproperties.js";

const STANDARD = { DSTAMP: "yyyyMMdd", TSTAMP: "HHmm", TODAY: "MMMM d yyyy" };
const MILLISECONDS: Record<string, number> = {
  millisecond: 1,
  second: 1000,
  minute: 60_000,
  hour: 3_600_000,
};

export async function tstamp(node: Configured): Promise<void> {
  const { helper, build } = node.project;
  node.accept("prefix", "format");
  // Whether a skipped task set the magic properties is too remote to cast doubt on every date.
  const [now] = await build.apart(() => helper.settle(() => currentTime(node)));
  const set = (name: string, value: string, at: Configured): void =>
    helper.setNewProperty(prefixOf(node) + name, value, at.origin());

  for (const format of node.all("format")) {
    await build.under(undefined, true, () => {
      format.accept("property pattern timezone locale offset unit");
      const [timeZone, locale] = [format.get("timezone"), format.get("locale")];
      const { text, isExact } = formatDate(shift(now, format), format.need("pattern"), timeZone, locale);
      if (!isExact) build.suspect(uncertainty(format, "needs Java's own names for its zone or locale"));
      set(format.need("property"), text, format);
    });
  }
  for (const [name, pattern] of Object.entries(STANDARD)) set(name, formatDate(now, pattern).text, node);
}

function currentTime({ project: { helper, build } }: Configured): Date {
  const seconds = (text: unknown): number =>
    /^-?\d+$/.test(String(text)) ? Number(text) * 1000 : Number.NaN;
  const iso = Date.parse(String(helper.getProperty("ant.tstamp.now.iso")));
  const given = [seconds(build.env.SOURCE_DATE_EPOCH), iso, seconds(helper.getProperty("ant.tstamp.now"))];
  return given.map((time) => new Date(time)).find((date) => !Number.isNaN(date.getTime())) ?? new Date();
}

function shift(now: Date, format: Configured): Date {
  const offset = Number(format.get("offset") ?? 0);
  const unit = format.get("unit")?.toLowerCase() ?? "day";
  const date = new Date(now);
  if (Object.hasOwn(MILLISECONDS, unit))
    date.setTime(now.getTime() + offset * (MILLISECONDS[unit] as number));
  else if (unit === "day" || unit === "week")
    date.setDate(now.getDate() + offset * (unit === "week" ? 7 : 1));
  else if (unit === "month" || unit === "year") {
    date.setMonth(now.getMonth() + offset * (unit === "year" ? 12 : 1));
    // A day that the month lacks becomes its last, not one of the next month.
    if (date.getDate() !== now.getDate()) date.setDate(0);
  } else fail(format, `unknown unit "${unit}"`);
  return Number.isInteger(offset) && !Number.isNaN(date.getTime())
    ? date
    : fail(format, "offset must be a whole number of a sane size");
}
