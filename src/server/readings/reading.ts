// What a value holds. A reading prints as it was typed, and has a kind: number, time, text, list or
// missing. These are the rules by which every tag, filter and comparison goes.
import { isMap } from '../../util/is-map.js';
import { looseBoolean } from '../../util/loose.js';
import { EARLIEST_UNIX_SECONDS, fromUnix, timeOf } from './time.js';

export type Reading = undefined | string | number | boolean | Date | readonly Reading[] | Fields;

/** A JSON object. Wherever it is made into text, that is JSON again. */
export class Fields {
  [key: string]: unknown;

  [Symbol.toPrimitive](): string {
    return JSON.stringify(this);
  }
}

/** How a missing reading is shown. */
export const MISSING = '--';

/** What sensors and their software send when they have no reading. */
const NO_READING = /^(|--|[-+]?(nan|inf|infinity)|none|null|undefined|unavailable|unknown)$/i;
const NUMERAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

export function readingOf(value: unknown): Reading {
  if (value === null || value === undefined) return undefined;
  if (value instanceof Fields) return value;
  if (Array.isArray(value)) return value.map(readingOf);
  if (isMap(value)) {
    const entries = Object.entries(value).map(([key, item]) => [key, readingOf(item)]);
    return Object.setPrototypeOf(Object.fromEntries(entries), Fields.prototype) as Fields;
  }
  // A line break would push the rows below it down.
  const text = textOf(value)
    .trim()
    .replace(/[\n\r\v\f\x85\u2028\u2029]+/g, ' ');
  if (NO_READING.test(text)) return undefined;
  // A number or a boolean only where that prints the same, so that 21.50 stays 21.50.
  return [Number(text), true, false].find((plain) => String(plain) === text) ?? text;
}

/** No reading becomes [object Object], because `Fields` prints itself. */
export function textOf(reading: unknown): string {
  return String(reading);
}

export function isMissing(value: unknown): boolean {
  return value === undefined || value === null || value === MISSING;
}

export function numberOf(value: unknown): number | undefined {
  const isNumeral = typeof value === 'string' && NUMERAL.test(value.trim());
  const number = isNumeral ? Number(value) : value;
  return typeof number === 'number' && Number.isFinite(number) ? number : undefined;
}

export function isTrue(value: unknown): boolean {
  if (isMissing(value) || numberOf(value) === 0) return false;
  if (Array.isArray(value)) return value.length > 0;
  return (
    looseBoolean(value) !== false && !(typeof value === 'string' && /^(|closed?)$/i.test(value))
  );
}

/** A time, or a number that is large enough to be a Unix time. */
export function momentOf(value: unknown): Date | undefined {
  const number = numberOf(value);
  if (number === undefined) return timeOf(value);
  return number >= EARLIEST_UNIX_SECONDS ? fromUnix(number) : undefined;
}

/** Where both are numbers, or both times. */
function difference(a: unknown, b: unknown): number | undefined {
  const [first, second] = [numberOf(a), numberOf(b)];
  if (first !== undefined && second !== undefined) return first - second;
  const earlier = momentOf(b);
  const later = earlier && momentOf(a);
  return earlier && later && later.getTime() - earlier.getTime();
}

/** 21.0 equals 21, 07:30 equals 7:30, ON equals on and true, and a missing reading equals '--'. */
export function areEqual(a: unknown, b: unknown): boolean {
  if (isMissing(a) || isMissing(b)) return isMissing(a) && isMissing(b);
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.every((item, index) => areEqual(item, b[index]));
  }
  const gap = difference(a, b);
  return gap === undefined ? looseBoolean(a) === looseBoolean(b) : gap === 0;
}

/** Negative, zero or positive. Undefined where the two have no order, as a number and `800 W`. */
export function compare(a: unknown, b: unknown): number | undefined {
  const isText = (one: unknown): one is string =>
    typeof one === 'string' && !isMissing(one) && numberOf(one) === undefined;
  return difference(a, b) ?? (isText(a) && isText(b) ? (a < b ? -1 : Number(a > b)) : undefined);
}
