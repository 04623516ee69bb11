import { Context, Liquid } from 'liquidjs';
import { BUILT_IN_NAMES, type Readings } from '../sources/values.js';
import { timeLocale } from './dates.js';
import { registerFilters } from './filters.js';
import { OPERATORS } from './operators.js';
import { printed, registerTags } from './tags.js';

/** Steps are counted, not time, so that a template does the same on a board that is slow or busy. */
const MOST_STEPS = 50_000;

const engine = new Liquid({
  strictFilters: true,
  ownPropertyOnly: true,
  groupedExpressions: true,
  operators: OPERATORS,
  outputEscape: printed,
  locale: timeLocale(),
  templates: {},
  parseLimit: 10_000,
  memoryLimit: 100_000,
});
registerTags(engine);
registerFilters(engine);

export const FILTER_NAMES = Object.keys(engine.filters);

function contextOf(scope: object, widthOf: (text: string) => number): Context {
  let steps = 0;
  const check = (): void => {
    if (++steps > MOST_STEPS) throw new Error(`it exceeds its limit of ${MOST_STEPS} steps`);
  };
  const limits = { liquid: engine, renderLimit: { check } as Context['renderLimit'] };
  const context = new Context(scope, engine.options, { sync: true }, limits);
  context.setRegister('widthOf', widthOf);
  return context;
}

/** A Liquid template. It is worked out again only when something that it reads has changed. */
export class Template {
  /** Each thing that it reads, as a name and the keys after it. */
  readonly paths: readonly (readonly string[])[];
  readonly #source: string;
  readonly #parsed: ReturnType<Liquid['parse']>;
  readonly #names: string[];
  readonly #histories: string[];
  #inputs: unknown[] | undefined;
  #output = '';
  /** The widths that went into the output. The driver's first answer may be a guess. */
  #widths: [text: string, width: number][] = [];

  /** Throws if it cannot be parsed. `valueNames` are those that may have a history. */
  constructor(source: string, valueNames: readonly string[]) {
    this.#source = source;
    this.#parsed = engine.parse(source);
    const paths = engine.globalVariableSegmentsSync(this.#parsed, { partials: false });
    this.paths = paths.map((path) => path.map((key) => (Array.isArray(key) ? '' : String(key))));
    const keys = this.paths.filter(([name]) => name === 'history').map(([, key]) => key);
    this.#histories = valueNames.filter((name) => keys.some((key) => !key || key === name));
    // `'now' | date` reads the clock without naming it, and `'7:30' | date` the day.
    const clock = /['"](now|today)['"]/.test(source)
      ? ['now']
      : /\| *date/.test(source)
        ? ['date']
        : [];
    const names = this.paths.map(([name = '']) => name).filter((name) => name !== 'history');
    // Liquid does not look into the expression of a filter such as `where_exp`.
    const quoted = Array.from(
      source.matchAll(/_exp:[^,]*,\s*('[^']*'|"[^"]*")/g),
      ([, code]) => code?.match(/[a-z][\w-]*/gi) ?? [],
    ).flat();
    const known = quoted.filter(
      (name) => valueNames.includes(name) || BUILT_IN_NAMES.includes(name),
    );
    this.#names = [...new Set([...names, ...clock, ...known])];
  }

  toJSON(): string {
    return this.#source;
  }

  /** Throws where a limit is reached. */
  render(readings: Readings, widthOf = (text: string): number => text.length): string {
    const values = this.#names.map((name) => readings.read(name));
    const histories = this.#histories.map((name) => readings.history(name));
    const inputs = [...values, ...histories];
    const isSame = this.#inputs?.every((input, index) => input === inputs[index]);
    if (isSame && this.#widths.every(([text, width]) => widthOf(text) === width))
      return this.#output;
    this.#widths = [];
    const measure = (text: string): number => {
      const width = widthOf(text);
      this.#widths.push([text, width]);
      return width;
    };
    const history = Object.fromEntries(
      this.#histories.map((name, index) => [name, histories[index]]),
    );
    const scope = Object.fromEntries(this.#names.map((name, index) => [name, values[index]]));
    this.#output = String(
      engine.renderSync(this.#parsed, contextOf({ ...scope, history }, measure)),
    );
    this.#inputs = inputs;
    return this.#output;
  }
}

/** The source of a template that gives some text where the expression, such as `power > 100`, holds. */
export function conditionSource(expression: string): string {
  return `{% if ${expression.replace(/^\s*\{\{(.*)\}\}\s*$/s, '$1')} %}true{% endif %}`;
}
