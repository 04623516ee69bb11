// Liquid's comparisons and truth, replaced by those of a reading. An order with a missing reading
// is neither true nor false, so that a failed sensor can pass no check.
import { type defaultOperators, Drop, toValue } from 'liquidjs';
import { areEqual, compare, isMissing, isTrue, MISSING } from '../readings/reading.js';

/** It is printed as a missing reading is. */
export const UNDECIDED = new String(MISSING);

type Truth = boolean | typeof UNDECIDED;
type Operator = (left: unknown, right: unknown) => Truth;

/** An operand as a plain reading. */
export function plain(value: unknown): unknown {
  return value === UNDECIDED ? undefined : toValue(value);
}

export function truthOf(value: unknown): Truth {
  return value === UNDECIDED ? UNDECIDED : isTrue(toValue(value));
}

/** Liquid's `empty` and `blank` know for themselves what they equal. */
export function equals(left: unknown, right: unknown): boolean {
  const isWord = (one: unknown): one is { equals(other: unknown): boolean } =>
    one instanceof Drop && 'equals' in one && plain(one) !== null;
  if (isWord(right)) return right.equals(plain(left));
  return isWord(left) ? left.equals(plain(right)) : areEqual(plain(left), plain(right));
}

/** Either operand can decide it. Otherwise, one that is undecided leaves it so. */
function junction(deciding: boolean): Operator {
  return (left, right) => {
    const truths = [truthOf(left), truthOf(right)];
    if (truths.includes(deciding)) return deciding;
    return truths.includes(UNDECIDED) ? UNDECIDED : !deciding;
  };
}

function order(holds: (difference: number) => boolean): Operator {
  return (left, right) => {
    const difference = compare(plain(left), plain(right));
    return difference === undefined ? UNDECIDED : holds(difference);
  };
}

function contains(whole: unknown, part: unknown): boolean {
  if (Array.isArray(whole)) return whole.some((item) => areEqual(item, part));
  return !isMissing(whole) && !isMissing(part) && String(whole).includes(String(part));
}

export const OPERATORS = {
  '==': equals,
  '!=': (left: unknown, right: unknown) => !equals(left, right),
  '<': order((difference) => difference < 0),
  '<=': order((difference) => difference <= 0),
  '>': order((difference) => difference > 0),
  '>=': order((difference) => difference >= 0),
  and: junction(false),
  or: junction(true),
  not: (value: unknown) => (value === UNDECIDED ? value : !truthOf(value)),
  contains: (whole: unknown, part: unknown) => contains(plain(whole), plain(part)),
} as unknown as typeof defaultOperators;
