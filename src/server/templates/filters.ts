import { type FilterImplOptions, type Liquid, toValue } from 'liquidjs';
import { bar, bigText, sparkline } from '../../index.js';
import { isMissing, MISSING, numberOf } from '../readings/reading.js';
import { widthOf } from '../screens/fitting.js';

/** Stands around a sparkline, so that a row that is too long can drop the oldest readings. */
export const SPARKLINE_MARK = '\ufffe';

type Filter = (value: unknown, ...args: unknown[]) => unknown;

const NUMERIC =
  'abs at_least at_most bar ceil divided_by duration fixed float floor int minus modulo plus round times';
/** These have a use for a missing reading: they get it as `--`. */
const TEXTUAL = ['append', 'prepend', 'bigText', 'pad'];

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
    const gap = Math.min((numberOf(width) ?? 0) - widthOf(text), 80);
    return ''.padEnd(gap, text === MISSING ? ' ' : String(filler)) + text;
  },
  duration: (seconds) => duration(Number(seconds)),
  // As Home Assistant's templates call them.
  float: (value) => Number(value),
  int: (value) => Math.trunc(Number(value)),
  upper: (value) => String(value).toUpperCase(),
  lower: (value) => String(value).toLowerCase(),
};

/** Half rounds away from zero as it was typed, which toFixed does not do for 1.005. */
function fixed(value: number, places: number): string {
  const scale = 10 ** Math.floor(places);
  const rounded = Math.round(Number((Math.abs(value) * scale).toPrecision(15))) / scale;
  return (Math.sign(value) * rounded || 0).toFixed(places);
}

/** 65 is 1:05, 3900 is 1:05:00, and 90000 is 1d 1:00:00. */
function duration(signed: number): string {
  const seconds = Math.round(Math.abs(signed));
  const [days, hours] = [Math.floor(seconds / 86_400), Math.floor(seconds / 3600) % 24];
  const parts = [...(seconds >= 3600 ? [hours] : []), Math.floor(seconds / 60) % 60, seconds % 60];
  const clock = parts.map((part, index) => String(part).padStart(index > 0 ? 2 : 1, '0')).join(':');
  return `${signed <= -0.5 ? '-' : ''}${days > 0 ? `${days}d ` : ''}${clock}`;
}

export function registerFilters(engine: Liquid): void {
  const isNoNumber = (value: unknown): boolean => !Number.isFinite(Number(value ?? NaN));
  for (const [name, filter] of Object.entries({ ...engine.filters, ...OWN_FILTERS })) {
    if (typeof filter !== 'function') continue;
    // `round` or `plus` would turn a missing value, or one such as "800 W", into a believable 0.
    const spoils = NUMERIC.split(' ').includes(name) ? isNoNumber : isMissing;
    const guarded: FilterImplOptions = function (...operands: unknown[]): unknown {
      const [value, ...args] = operands.map((one): unknown => toValue(one));
      if (TEXTUAL.includes(name)) {
        return filter.call(this, value ?? MISSING, ...args.map((one) => one ?? MISSING));
      }
      if (name === 'default') {
        return filter.call(this, isMissing(value) ? null : value, args[0], ['allow_false', true]);
      }
      // A sparkline's range may be left open with nil.
      const needed = name === 'sparkline' ? [value] : [value, ...args];
      return needed.some(spoils) ? undefined : filter.call(this, value, ...args);
    };
    engine.registerFilter(name, guarded);
  }
}
