import { type FilterImplOptions, Liquid } from 'liquidjs';
import { bar, bigText, sparkline } from '../index.js';
import { suggest } from '../util/suggest.js';
import { MISSING } from './values.js';

export type Scope = Record<string, unknown>;
/** Throws where a limit is reached. */
export type Template = (scope: Scope) => string;

const engine = new Liquid({
  strictFilters: true,
  ownPropertyOnly: true,
  templates: {},
  parseLimit: 10_000,
  memoryLimit: 100_000,
  // In ms. A Pi Zero needs tens of them for a first render.
  renderLimit: 250,
});
for (const tag of ['include', 'render', 'layout']) Reflect.deleteProperty(engine.tags, tag);

const numberOr = (value: unknown): number | undefined =>
  value === undefined ? value : Number(value);
engine.registerFilter(
  'bar',
  (value: unknown, width: unknown = 10, max: unknown = 1, min: unknown = 0) =>
    bar((Number(value) - Number(min)) / (Number(max) - Number(min)), Number(width)),
);
engine.registerFilter('sparkline', (values: unknown, min: unknown, max: unknown) =>
  sparkline(Array.isArray(values) ? values.map(Number) : [], {
    min: numberOr(min),
    max: numberOr(max),
  }),
);
engine.registerFilter('bigText', (value: unknown, rows: unknown) =>
  bigText(String(value), { rows: rows === 4 ? 4 : 2 }),
);

// `round` or `plus` would turn a missing value into a believable number.
for (const [name, filter] of Object.entries(engine.filters)) {
  if (typeof filter !== 'function' || ['append', 'prepend', 'bigText'].includes(name)) continue;
  const guarded: FilterImplOptions = function (value: unknown, ...args: unknown[]): unknown {
    if (name === 'default') return filter.call(this, value === MISSING ? null : value, ...args);
    return value === MISSING || args.includes(MISSING)
      ? MISSING
      : filter.call(this, value, ...args);
  };
  engine.registerFilter(name, guarded);
}

/** Throws an error whose message completes a sentence about the config key. */
export function compile(source: string, names: readonly string[]): Template {
  let used: string[];
  let template: Template;
  try {
    const parsed = engine.parse(source);
    used = engine.globalVariablesSync(parsed, { partials: false });
    template = (scope) => String(engine.renderSync(parsed, scope));
    template(Object.fromEntries(names.map((name) => [name, MISSING])));
  } catch (cause) {
    const reason = (cause as Error).message.replace(/, line:\d+, col:\d+/, '');
    const filter = /undefined filter: (\S+)/.exec(reason)?.[1];
    const nearest = filter && /^Did[^?]+\?/.exec(suggest(filter, Object.keys(engine.filters)))?.[0];
    const advice = nearest ?? 'Write it as in "{{ name | round: 1 }}".';
    throw new Error(`is not a valid template (${reason}). ${advice}`, { cause });
  }
  const stranger = used.find((name) => !names.includes(name));
  if (stranger)
    throw new Error(`uses "${stranger}", which is not a value. ${suggest(stranger, names)}`);
  return template;
}

/** An expression such as `power > 100`. The template gives some text where it holds. */
export function compileCondition(expression: string, names: readonly string[]): Template {
  const bare = expression.replace(/^\s*\{\{(.*)\}\}\s*$/s, '$1');
  const template = compile(`{% if ${bare} %}true{% endif %}`, names);
  return (scope) => template(Object.fromEntries(Object.entries(scope).filter(isPresent)));
}

function isPresent([, value]: [string, unknown]): boolean {
  return value !== MISSING;
}
