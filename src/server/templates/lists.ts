// The filters that look at the items of a list, by the rules of a reading.
import { type Context, evalToken, type Liquid, Tokenizer, toValueSync, Value } from 'liquidjs';
import { areEqual, compare, isMissing, numberOf } from '../readings/reading.js';
import { asNumber, total } from './arithmetic.js';
import { equals, plain, truthOf } from './operators.js';
import { printed } from './tags.js';

export interface Call {
  readonly context: Context;
  readonly liquid: Liquid;
}

type ListFilter = (call: Call, items: unknown[], ...args: unknown[]) => unknown;
type Key = (item: unknown) => unknown;

function byProperty({ context }: Call, property: unknown): Key {
  if (typeof property !== 'string') return (item) => item;
  const token = new Tokenizer(property).readScopeValue();
  return (item) => toValueSync(evalToken(token, context.spawn(item ?? {})));
}

function byExpression({ context, liquid }: Call, name: unknown, expression: unknown): Key {
  const value = new Value(String(expression), liquid);
  return (item) => {
    context.push({ [String(name)]: item });
    const result: unknown = toValueSync(value.value(context));
    context.pop();
    return result;
  };
}

function groups(items: unknown[], key: Key): { name: unknown; items: unknown[] }[] {
  const found: { name: unknown; items: unknown[] }[] = [];
  for (const item of items) {
    const name = plain(key(item));
    const group = found.find((one) => areEqual(one.name, name));
    if (group) group.items.push(item);
    else found.push({ name, items: [item] });
  }
  return found;
}

/** Each gets every item's truth. One that is undecided is neither kept nor rejected. */
const SEARCHES: Record<string, (items: unknown[], truths: unknown[]) => unknown> = {
  where: (items, truths) => items.filter((_, index) => truths[index] === true),
  reject: (items, truths) => items.filter((_, index) => truths[index] === false),
  has: (_, truths) => truths.includes(true),
  find: (items, truths) => items[truths.indexOf(true)],
  find_index: (_, truths) => (truths.includes(true) ? truths.indexOf(true) : undefined),
};

export const LIST_FILTERS: Record<string, ListFilter> = {
  join: (_, items, gap = ' ') => items.map(printed).join(printed(gap)),
  uniq: (call, items, property) =>
    groups(items, byProperty(call, property)).map((group) => group.items[0]),
  group_by: (call, items, property) => groups(items, byProperty(call, property)),
  group_by_exp: (call, items, name, expression) =>
    groups(items, byExpression(call, name, expression)),
  sum: (call, items, property) => total(items.map(byProperty(call, property)).map(asNumber)),
  sort(call, items, property) {
    const key = byProperty(call, property);
    // Numbers come first, and what is missing last.
    const rankOf = (value: unknown): number =>
      isMissing(value) ? 2 : Number(numberOf(value) === undefined);
    return items
      .map((item) => ({ item, value: key(item) }))
      .sort(
        (a, b) =>
          compare(a.value, b.value) ??
          (rankOf(a.value) - rankOf(b.value) || Number(a.value) - Number(b.value) || 0),
      )
      .map(({ item }) => item);
  },
};

for (const [name, search] of Object.entries(SEARCHES)) {
  LIST_FILTERS[name] = (call, items, property, ...wanted) => {
    // A missing reading to look for would find the items that lack the property.
    if (wanted.length > 0 && wanted[0] === undefined) return undefined;
    const values = items.map(byProperty(call, property));
    return search(
      items,
      values.map((value) => (wanted.length > 0 ? equals(value, wanted[0]) : truthOf(value))),
    );
  };
  LIST_FILTERS[`${name}_exp`] = (call, items, item, expression) =>
    search(items, items.map(byExpression(call, item, expression)).map(truthOf));
}
