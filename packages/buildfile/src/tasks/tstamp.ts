import { fail, type Uncertainty, uncertainty } from "../api/place.js";
import type { TaskContext } from "../api/task.js";
import type { TaskElement } from "../api/task-element.js";
import { builtIn, certainPrefixOf, prefixOf } from "./built-in.js";
import { formatDate } from "./date-format.js";

const STANDARD = { DSTAMP: "yyyyMMdd", TSTAMP: "HHmm", TODAY: "MMMM d yyyy" };
const MILLISECONDS: Record<string, number> = {
  millisecond: 1,
  second: 1000,
  minute: 60_000,
  hour: 3_600_000,
};

export const tstamp = builtIn(
  "tstamp",
  async (head, context) => {
    const { helper, env } = context;
    const prefix = prefixOf(head);
    // Whether a skipped task set the magic properties is too remote to cast doubt on every date.
    const now = await helper.settle(() => currentTime(context.fork()));
    // A reproducible build has the same date in every zone.
    const defaultZone = /^-?\d+$/.test(env.SOURCE_DATE_EPOCH ?? "") ? "UTC" : undefined;
    context.suspect(head.beyond("prefix"));
    if (head.doubtOf("prefix"))
      context.mightSet({ prefix: certainPrefixOf(head) }, context.doubt as Uncertainty);

    for (const written of head.written.children) {
      const part = context.fork();
      const format = await part.expand(written);
      if (!format) continue;
      part.suspect(format.beyond("property pattern timezone locale offset unit"));
      const date = shift(now, format);
      const { text, isExact } = formatDate(
        date,
        format.need("pattern"),
        format.get("timezone") ?? defaultZone,
        format.get("locale"),
      );
      if (!isExact) part.suspect(uncertainty(format, "needs Java's own names for its zone or locale"));
      const nameDoubt = format.doubtOf("property");
      if (nameDoubt) part.mightSet({ prefix: prefix + nameDoubt.prefix }, nameDoubt.cause);
      part.helper.setNewProperty(prefix + format.need("property"), text, {
        file: format.file,
        line: format.line,
        label: "<format>",
      });
    }
    for (const [name, pattern] of Object.entries(STANDARD))
      helper.setNewProperty(prefix + name, formatDate(now, pattern, defaultZone).text);
  },
  "attributes",
);

function currentTime({ helper, env }: TaskContext): Date {
  const seconds = (text: unknown): number =>
    /^-?\d+$/.test(String(text)) ? Number(text) * 1000 : Number.NaN;
  const iso = Date.parse(String(helper.getProperty("ant.tstamp.now.iso")));
  const given = [seconds(env.SOURCE_DATE_EPOCH), iso, seconds(helper.getProperty("ant.tstamp.now"))];
  return given.map((time) => new Date(time)).find((date) => !Number.isNaN(date.getTime())) ?? new Date();
}

function shift(now: Date, format: TaskElement): Date {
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
  } else
    fail(
      format,
      `This <format> has the unknown unit "${unit}". Write millisecond, second, minute, hour, day, week, month or year.`,
    );
  return Number.isInteger(offset) && !Number.isNaN(date.getTime())
    ? date
    : fail(format, "The offset must be a whole number, and small enough to give a date.");
}
