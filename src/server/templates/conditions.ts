// Liquid's comparisons and truth, replaced by those of a reading. An order with a missing reading
// is neither true nor false, so that a failed sensor can pass no check.
import {
  type Context,
  defaultOperators,
  type Emitter,
  IfTag,
  type Liquid,
  toValue,
  UnlessTag,
} from 'liquidjs';
import { areEqual, compare, isMissing, isTrue, MISSING } from '../readings/reading.js';

/** It is printed as a missing reading is. */
const UNDECIDED = new String(MISSING);

type Truth = boolean | typeof UNDECIDED;

function truthOf(value: unknown): Truth {
  return value === UNDECIDED ? UNDECIDED : isTrue(toValue(value));
}

function negate(truth: Truth): Truth {
  return truth === UNDECIDED ? truth : !truth;
}

/** Either operand can decide it. Otherwise, one that is undecided leaves it so. */
function junction(deciding: boolean): (left: unknown, right: unknown) => Truth {
  return (left, right) => {
    const truths = [truthOf(left), truthOf(right)];
    if (truths.includes(deciding)) return deciding;
    return truths.includes(UNDECIDED) ? UNDECIDED : !deciding;
  };
}

function order(holds: (difference: number) => boolean): (left: unknown, right: unknown) => Truth {
  return (left, right) => {
    const difference = compare(toValue(left), toValue(right));
    return difference === undefined ? UNDECIDED : holds(difference);
  };
}

/** Lists, and Liquid's `nil`, `empty` and `blank`, compare as they always do. */
function equality(
  operator: '==' | '!=',
): (left: unknown, right: unknown, context: Context) => unknown {
  const usual = defaultOperators[operator] as (...operands: unknown[]) => unknown;
  return (left, right, context) =>
    left instanceof Object || right instanceof Object
      ? usual(left, right, context)
      : areEqual(left, right) === (operator === '==');
}

export const OPERATORS = {
  '==': equality('=='),
  '!=': equality('!='),
  '<': order((difference) => difference < 0),
  '<=': order((difference) => difference <= 0),
  '>': order((difference) => difference > 0),
  '>=': order((difference) => difference >= 0),
  and: junction(false),
  or: junction(true),
  not: (value: unknown) => negate(truthOf(value)),
  contains: (whole: unknown, part: unknown) =>
    Array.isArray(whole)
      ? whole.some((item) => areEqual(item, part))
      : !isMissing(whole) && !isMissing(part) && String(whole).includes(String(part)),
} as unknown as typeof defaultOperators;

/** Where a test was undecided, `else` would pass for a reading, so `--` stands in its place. */
function* choose(
  tag: IfTag | UnlessTag,
  context: Context,
  emitter: Emitter,
): Generator<unknown, void> {
  const { renderer } = tag.liquid;
  let isUndecided = false;
  for (const [index, { value, templates }] of tag.branches.entries()) {
    const isNegated = tag instanceof UnlessTag && index === 0;
    const truth = truthOf(yield value.value(context));
    isUndecided ||= truth === UNDECIDED;
    if (truth === !isNegated)
      return void (yield renderer.renderTemplates(templates, context, emitter));
  }
  const otherwise = tag.elseTemplates ?? [];
  if (isUndecided && otherwise.length > 0) emitter.write(MISSING);
  else yield renderer.renderTemplates(otherwise, context, emitter);
}

export function registerConditions(engine: Liquid): void {
  engine.registerTag(
    'if',
    class extends IfTag {
      override render = (context: Context, emitter: Emitter): Generator<unknown, void> =>
        choose(this, context, emitter);
    },
  );
  engine.registerTag(
    'unless',
    class extends UnlessTag {
      override render = (context: Context, emitter: Emitter): Generator<unknown, void> =>
        choose(this, context, emitter);
    },
  );
}
