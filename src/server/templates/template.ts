import { Liquid, toValue } from 'liquidjs';
import { MISSING, textOf } from '../readings/reading.js';
import type { Readings } from '../sources/values.js';
import { OPERATORS, registerConditions } from './conditions.js';
import { registerFilters } from './filters.js';

const engine = new Liquid({
  strictFilters: true,
  ownPropertyOnly: true,
  groupedExpressions: true,
  operators: OPERATORS,
  outputEscape: (value: unknown) => printed(toValue(value)),
  templates: {},
  parseLimit: 10_000,
  memoryLimit: 100_000,
  // In ms. It allows for a first render on a slow board.
  renderLimit: 250,
});
for (const tag of ['include', 'render', 'layout']) Reflect.deleteProperty(engine.tags, tag);
registerConditions(engine);
registerFilters(engine);

export const FILTER_NAMES = Object.keys(engine.filters);

function printed(value: unknown): string {
  if (Array.isArray(value)) return value.map(printed).join('');
  const isNoReading =
    value === undefined || value === null || (typeof value === 'number' && !Number.isFinite(value));
  return isNoReading ? MISSING : textOf(value);
}

/** A Liquid template. It is worked out again only when something that it reads has changed. */
export class Template {
  /** Each thing that it reads, as a name and the keys after it. */
  readonly paths: readonly (readonly string[])[];
  readonly #parsed: ReturnType<Liquid['parse']>;
  readonly #names: string[];
  readonly #histories: string[];
  #inputs: unknown[] | undefined;
  #output = '';

  /** Throws if it cannot be parsed. `valueNames` are those that may have a history. */
  constructor(source: string, valueNames: readonly string[]) {
    this.#parsed = engine.parse(source);
    const paths = engine.globalVariableSegmentsSync(this.#parsed, { partials: false });
    this.paths = paths.map((path) => path.map((key) => (Array.isArray(key) ? '' : String(key))));
    const keys = this.paths.filter(([name]) => name === 'history').map(([, key]) => key);
    this.#histories = valueNames.filter((name) => keys.some((key) => !key || key === name));
    // Liquid's `'now' | date` reads the clock without naming it.
    const clock = /['"](now|today)['"]/.test(source) ? ['now'] : [];
    const names = this.paths.map(([name = '']) => name).filter((name) => name !== 'history');
    this.#names = [...new Set([...names, ...clock])];
  }

  /** Throws where a limit is reached. */
  render(readings: Readings): string {
    const values = this.#names.map((name) => readings.read(name));
    const histories = this.#histories.map((name) => readings.history(name));
    const inputs = [...values, ...histories];
    if (this.#inputs?.every((input, index) => input === inputs[index])) return this.#output;
    const history = Object.fromEntries(
      this.#histories.map((name, index) => [name, histories[index]]),
    );
    const scope = Object.fromEntries(this.#names.map((name, index) => [name, values[index]]));
    this.#output = String(engine.renderSync(this.#parsed, { ...scope, history }));
    this.#inputs = inputs;
    return this.#output;
  }
}

/** The source of a template that gives some text where the expression, such as `power > 100`, holds. */
export function conditionSource(expression: string): string {
  return `{% if ${expression.replace(/^\s*\{\{(.*)\}\}\s*$/s, '$1')} %}true{% endif %}`;
}
