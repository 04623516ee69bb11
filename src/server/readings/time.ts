// Which readings are times. `Date.parse` alone finds one in "Error 5", and a day early in 2026-12-25.

const CLOCK =
  /(?<hour>[01]?\d|2[0-3]):(?<minute>[0-5]\d)(?::(?<second>[0-5]\d(?:[.,]\d+)?))?(?: ?(?<half>[ap])m)?/
    .source;
const ZONE = /(?: ?(?<zone>Z|UTC|GMT|[-+]\d\d(?::?\d\d)?))?/.source;
const DAYS = [
  /(?<year>\d{4})[-/](?<month>\d\d?)[-/](?<day>\d\d?)/,
  // Only where the day cannot be taken for the month.
  /(?<month>\d\d?)\/(?<day>1[3-9]|[23]\d|\k<month>)\/(?<year>\d{4})/,
];
const FORMS = [...DAYS.map(({ source }) => `${source}(?:(?:T|,? )${CLOCK}${ZONE})?`), CLOCK].map(
  (form) => new RegExp(`^${form}$`, 'i'),
);
/** As in mail, HTTP and the output of `date`. */
const SPELT_OUT =
  /^(\w{3,9},? )?(\d\d?[ -])?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?[ -].*\b\d{4}\b/i;
/** September 2001. A smaller number beside a time is a count of seconds. */
export const EARLIEST_UNIX_SECONDS = 1e9;

/** The moment that a time, or its text, stands for. With no zone it is local, and with no day today. */
export function timeOf(value: unknown): Date | undefined {
  if (value instanceof Date) return value;
  if (typeof value !== 'string' || value.length > 80) return undefined;
  for (const form of FORMS) {
    const parts = form.exec(value)?.groups;
    if (parts) return fromParts(parts);
  }
  return SPELT_OUT.test(value) ? valid(new Date(value)) : undefined;
}

export function isWholeDay(value: unknown): boolean {
  return typeof value === 'string' && !value.includes(':') && timeOf(value) !== undefined;
}

/** From Unix seconds, or from milliseconds or finer, which their size gives away. */
export function fromUnix(count: number): Date | undefined {
  const perSecond = [1, 1e3, 1e6].find((unit) => Math.abs(count) < 1e11 * unit) ?? 1e9;
  return valid(new Date(Math.round((1000 * count) / perSecond)));
}

export function valid(time: Date): Date | undefined {
  return Number.isNaN(time.getTime()) ? undefined : time;
}

function fromParts(parts: Record<string, string | undefined>): Date | undefined {
  const today = new Date();
  const { half, zone } = parts;
  const [year = 0, month = 0, day = 0, hour = 0, minute = 0, second = 0] = [
    parts.year ?? today.getFullYear(),
    parts.month ?? today.getMonth() + 1,
    parts.day ?? today.getDate(),
    parts.hour ?? 0,
    parts.minute ?? 0,
    parts.second?.replace(',', '.') ?? 0,
  ].map(Number);
  // Devices send year 0 or 1 for "never".
  if (year < 1000 || new Date(Date.UTC(year, month - 1, day)).getUTCMonth() !== month - 1)
    return undefined;
  const hours = half ? (hour % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : hour;
  const fields = [
    year,
    month - 1,
    day,
    hours,
    minute,
    0,
    Math.floor(1000 * second + 1e-6),
  ] as const;
  if (!zone) return new Date(...fields);
  const [, sign = '+', offsetHours = 0, offsetMinutes = 0] =
    /([-+])(\d\d):?(\d\d)?/.exec(zone) ?? [];
  const offsetMs = 60_000 * (60 * Number(offsetHours) + Number(offsetMinutes));
  return new Date(Date.UTC(...fields) + (sign === '+' ? -offsetMs : offsetMs));
}
