// Every filter has a kind, which decides what it makes of a reading that is missing or of another kind.
import type { Liquid } from 'liquidjs';
import { bar, bigText, sparkline } from '../../index.js';
import { isMissing, MISSING, numberOf } from '../readings/reading.js';
import { ARITHMETIC, asNumber } from './arithmetic.js';
import { asTime, duration, formatTime, type Strftime } from './dates.js';
import { type Call, LIST_FILTERS } from './lists.js';
import { plain } from './operators.js';

/** Stands around a sparkline, so that a row that is too long can drop the oldest readings. */
export const SPARKLINE_MARK = '\ufffe';

type Filter = (this: Call, value: unknown, ...args: unknown[]) => unknown;

/** Home Assistant's weather conditions. */
// prettier-ignore
const PICTOGRAMS = new Map(Object.entries({
  'clear-night': '🌙', cloudy: '☁', exceptional: '⚠', fog: '🌫', hail: '🧊', lightning: '⚡',
  'lightning-rainy': '⛈', partlycloudy: '⛅', pouring: '☔', rainy: '🌧', snowy: '❄',
  'snowy-rainy': '🌨', sunny: '☀', windy: '💨', 'windy-variant': '🌬',
}));

const OWN_FILTERS: Record<string, Filter> = {
  bar: (value, width = 10, max = 1, min = 0) =>
    bar((Number(value) - Number(min)) / (Number(max) - Number(min)), Number(width)),
  sparkline(values, min, max) {
    const numbers = Array.isArray(values) ? values.map((value) => Number(value)) : [];
    const range = { min: numberOf(min), max: numberOf(max) };
    return SPARKLINE_MARK + sparkline(numbers, range) + SPARKLINE_MARK;
  },
  bigText: (value, rows) => bigText(String(value), { rows: rows === 4 ? 4 : 2 }),
  fixed: (value, places = 0) => fixed(Number(value), Math.min(Math.max(Number(places), 0), 20)),
  pad(value, width, filler = ' ') {
    const text = String(value);
    const widthOf = this.context.getRegister<(text: string) => number>('widthOf');
    const gap = Math.min((numberOf(width) ?? 0) - widthOf(text), 80);
    const filling = ''.padEnd(gap, text === MISSING ? ' ' : String(filler));
    return text.replace(
      filling.startsWith('0') ? /^[-+](?=[\d.])|^/ : /^/,
      (sign) => sign + filling,
    );
  },
  duration: (value, style) =>
    value instanceof Date || !Number.isFinite(asNumber(value))
      ? undefined
      : duration(Number(value), style),
  weather: (condition) => PICTOGRAMS.get(String(condition)),
  // As Home Assistant's templates call them.
  float: (value) => Number(value),
  int: (value) => Math.trunc(Number(value)),
  upper: (value) => String(value).toUpperCase(),
  lower: (value) => String(value).toLowerCase(),
};

/** Half rounds away from zero as it was typed, which toFixed does not do for 1.005. */
export function fixed(value: number, places: number): string {
  const scale = 10 ** Math.floor(places);
  const rounded = Math.round(Number((Math.abs(value) * scale).toPrecision(15))) / scale;
  return (Math.sign(value) * rounded || 0).toFixed(places);
}

/** Takes a filter's operands as they come, and calls it if they suit it. */
type Kind = (call: Call, filter: Filter, operands: unknown[]) => unknown;

const requiring =
  (suits: (operand: unknown, index: number) => boolean): Kind =>
  (call, filter, operands) => {
    const [value, ...args] = operands.map(plain);
    return [value, ...args].every(suits) ? filter.call(call, value, ...args) : undefined;
  };

const usual = requiring((operand) => !isMissing(operand));

// prettier-ignore
const KINDS: [names: string[], kind: Kind][] = [
  // `round` would turn a missing value, or one such as "800 W", into a believable 0.
  ['abs at_least at_most bar ceil fixed float floor int round to_integer'.split(' '),
    requiring((operand) => Number.isFinite(asNumber(operand)))],
  [Object.keys(ARITHMETIC), (call, filter, [value, ...args]) => {
    const result = filter.call(call, value, ...args);
    return typeof result === 'number' && !Number.isFinite(result) ? undefined : result;
  }],
  // Its range may be left open with nil.
  [['sparkline'], requiring((operand, index) => index > 0 || !isMissing(operand))],
  // These have a use for a missing reading: they get it as `--`.
  [['append', 'prepend', 'bigText', 'pad'], (call, filter, operands) =>
    called(call, filter, operands.map((operand) => plain(operand) ?? MISSING))],
  [['default'], (call, filter, [value, fallback]) =>
    filter.call(call, isMissing(plain(value)) ? null : value, fallback, ['allow_false', true])],
  [['date_to_xmlschema', 'date_to_rfc822', 'date_to_string', 'date_to_long_string'],
    (call, filter, [value, ...args]) => usual(call, filter, [asTime(plain(value)), ...args])],
  [['date'], (call, filter, operands) => {
    const strftime = filter.bind(call) as Strftime;
    return usual(call, (value, format = call.context.opts.dateFormat, zone) =>
      formatTime(strftime, value, String(format), zone), operands);
  }],
];

function called(call: Call, filter: Filter, [value, ...args]: unknown[]): unknown {
  return filter.call(call, value, ...args);
}

export function registerFilters(engine: Liquid): void {
  for (const [name, filter] of Object.entries({
    ...engine.filters,
    ...OWN_FILTERS,
    ...ARITHMETIC,
  })) {
    if (typeof filter !== 'function') continue;
    const [, kind = usual] = KINDS.find(([names]) => names.includes(name)) ?? [];
    engine.registerFilter(name, function (...operands: unknown[]) {
      return kind(this, filter as Filter, operands);
    });
  }
  for (const [name, filter] of Object.entries(LIST_FILTERS)) {
    engine.registerFilter(name, function (operand: unknown, ...args: unknown[]) {
      const value = plain(operand);
      if (isMissing(value)) return undefined;
      const items: unknown[] = Array.isArray(value) ? value : [value];
      this.context.memoryLimit.use(items.length);
      const result = filter(this, items, ...args);
      return Number.isNaN(result) ? undefined : result;
    });
  }
}
