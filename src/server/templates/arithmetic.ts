// Sums on numbers and times, without the dust that binary fractions leave.
import { Drop } from 'liquidjs';
import { momentOf } from '../readings/reading.js';
import { timeOf, valid } from '../readings/time.js';
import { plain } from './operators.js';

/** A second, a minute, an hour and a day. */
const MILLISECOND_UNITS = [1000, 60_000, 3_600_000, 86_400_000];

/**
 * The result of a sum with a time. Taken as a number, `now` is milliseconds, and configs divide such
 * sums by 1000. For that division, this keeps what the same sum gives on plain numbers.
 */
class TimeSum extends Drop {
  readonly #value: Date | number;
  readonly #onNumbers: number;

  constructor(value: Date | number, onNumbers: number) {
    super();
    this.#value = value;
    this.#onNumbers = onNumbers;
  }

  static onNumbers(operand: unknown): number {
    return operand instanceof TimeSum ? operand.#onNumbers : asNumber(plain(operand));
  }

  override valueOf(): Date | number {
    return this.#value;
  }
}

/** NaN for what is missing, a list, or text such as `800 W`. */
export function asNumber(value: unknown): number {
  return Array.isArray(value) ? NaN : Number(value ?? NaN);
}

export function total(terms: readonly number[]): number {
  return withDecimalsOf(
    terms,
    terms.reduce((sum, term) => sum + term, 0),
  );
}

/** A sum has no more decimals than its terms. */
function withDecimalsOf(terms: readonly number[], result: number): number {
  if (terms.every(Number.isInteger)) return result;
  const wholeDigits = Math.ceil(Math.log10(Math.max(...terms.map(Math.abs))));
  return Number(result.toFixed(Math.min(Math.max(14 - wholeDigits, 0), 100) || 0));
}

function snapped(product: number): number {
  const short = Number(product.toPrecision(12));
  const isDust = Math.abs(short - product) <= 2 * Number.EPSILON * Math.abs(product);
  return isDust && !Number.isInteger(product) ? short : product;
}

/** A time and seconds give a time. A time less a time gives seconds. */
function add(left: unknown, right: unknown, sign: 1 | -1): unknown {
  const [a, b] = [plain(left), plain(right)];
  if (!timeOf(a) && !timeOf(b)) return total([asNumber(a), sign * asNumber(b)]);
  const [first, second] = [momentOf(a), momentOf(b)];
  const moved = (time: Date | undefined, seconds: number): Date | undefined =>
    time && valid(new Date(time.getTime() + 1000 * seconds));
  const result =
    sign < 0 && first && second
      ? (first.getTime() - second.getTime()) / 1000
      : timeOf(a)
        ? !timeOf(b) && moved(first, sign * asNumber(b))
        : sign > 0 && moved(second, asNumber(a));
  if (result === undefined || result === false) return undefined;
  return new TimeSum(result, TimeSum.onNumbers(left) + sign * TimeSum.onNumbers(right));
}

function divide(left: unknown, right: unknown, isWhole: unknown): number {
  const divisor = asNumber(plain(right));
  const onNumbers = TimeSum.onNumbers(left);
  // With Unix seconds among its terms, the plain sum is nonsense: decades beside the true one.
  const isMeant = MILLISECOND_UNITS.includes(divisor) && isNear(onNumbers, plain(left));
  const quotient = snapped((isMeant ? onNumbers : asNumber(plain(left))) / divisor);
  return isWhole ? Math.floor(quotient) : quotient;
}

function isNear(milliseconds: number, value: unknown): boolean {
  return value instanceof Date
    ? Number.isFinite(milliseconds)
    : Math.abs(milliseconds - 1000 * asNumber(value)) < 1e11;
}

/** These take their operands as they come, and give NaN or nothing where one is of the wrong kind. */
export const ARITHMETIC: Record<string, (...operands: unknown[]) => unknown> = {
  plus: (left, right) => add(left, right, 1),
  minus: (left, right) => add(left, right, -1),
  times: (left, right) => snapped(asNumber(plain(left)) * asNumber(plain(right))),
  divided_by: divide,
  modulo(left, right) {
    const [value, period] = [asNumber(plain(left)), asNumber(plain(right))];
    return withDecimalsOf([value, period], ((value % period) + period) % period);
  },
};
