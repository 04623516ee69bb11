// People bring the templates that they know, most often Home Assistant's Jinja. Each entry gives
// the Liquid form of what was meant.
import { didYouMean } from '../../util/suggest.js';
import { FILTER_NAMES } from './template.js';

const ARITHMETIC: Record<string, string> = {
  '/': 'divided_by',
  '*': 'times',
  '+': 'plus',
  '-': 'minus',
  '%': 'modulo',
};

const HABITS: [pattern: RegExp, advice: (...parts: string[]) => string][] = [
  [/&&|\|\|/, () => 'Join conditions with "and" or "or".'],
  [
    /([\w.:'"-]+)\s*([<>])(=?)\s*([a-z][\w.]*)\s*([<>]=?)\s*([\w.:'"-]+)/i,
    (low, sign, equal, name, other, high) =>
      `Write "${name} ${sign === '<' ? '>' : '<'}${equal} ${low} and ${name} ${other} ${high}".`,
  ],
  [
    /(?:[<>=]|\b(?:plus|minus|times|divided_by|modulo|at_least|at_most):)\s*(-?\d+),(\d+)/,
    (whole, decimals) =>
      `Write ${whole}.${decimals} with a point, or ${whole}${decimals} with no comma.`,
  ],
  [/\belif\b|\belse if\b/, () => 'Liquid spells it {% elsif %}.'],
  [
    /\b(?:states|is_state|state_attr)[(.]\s*['"]?([\w.]*)/,
    (id) => `Name the entity under values, as in "NAME: { entity: ${id} }", and write {{ NAME }}.`,
  ],
  [
    /\{\{\s*(.+?)\s+if\s+(.+?)\s+else\s+(.+?)\s*\}\}/,
    (yes, test, no) => `Write {% if ${test} %}{{ ${yes} }}{% else %}{{ ${no} }}{% endif %}.`,
  ],
  [
    /\|\s*(float|int)\s*\(/,
    (name) => `Write "| ${name}" alone, and then "| default: 0" if you need one.`,
  ],
  [/\|\s*(\w+)\s*\(([^)]*)\)/, (name, args) => `Write "| ${name}: ${args}".`],
  [
    /([\w.]+)(?:\s*([/*+%])\s*|\s+(-)\s+)([\w.]+)/,
    (left, sign, minus, right) => `Write "${left} | ${ARITHMETIC[sign || minus]}: ${right}".`,
  ],
  [
    /\b(?:if|elsif|unless)\b[^%]*?([\w.]+)\s*=(?!=)\s*('[^']*'|"[^"]*"|[\w.-]+)/,
    (name, value) => `Compare with two signs: ${name} == ${value}.`,
  ],
  [/\b(?:if|elsif|unless|and|or)\s+!\s*([\w.]+)/, (name) => `Write "not ${name}".`],
];

/** Advice on a habit from another language, if the template shows one. */
export function adviceOnHabit(source: string): string | undefined {
  // Only the code, and with no sign inside a string that could be taken for an operator.
  const code = source
    .replace(/\{%-?\s*(raw|comment)\b[^]*?end\1/g, '')
    .match(/\{\{[^]*?\}\}|\{%[^]*?%\}/g)
    ?.join(' ')
    .replace(/'[^']*'|"[^"]*"/g, (string) =>
      /^.[\w. ]*.$/.test(string) && !/ if |elif/.test(string) ? string : "'…'",
    );
  for (const [pattern, advice] of HABITS) {
    const match = pattern.exec(code ?? '');
    if (match) return advice(...match.slice(1).map((part) => part ?? ''));
  }
  return undefined;
}

/** Advice on a template that Liquid refused for this reason. */
export function adviceOnRefusal(source: string, reason: string): string {
  const filter = /undefined filter: (\S+)/.exec(reason)?.[1];
  const nearest = filter && didYouMean(filter, FILTER_NAMES);
  return adviceOnHabit(source) ?? nearest ?? 'Write it as in "{{ name | round: 1 }}".';
}

/** What is valid Liquid, but does not do what it seems to. */
export function doubtAbout(source: string): string | undefined {
  for (const [, zone = ''] of source.matchAll(/date:\s*(?:'[^']*'|"[^"]*")\s*,\s*['"]([^'"]*)/g)) {
    try {
      new Intl.DateTimeFormat('en', { timeZone: zone });
    } catch {
      const nearest = didYouMean(zone, Intl.supportedValuesOf('timeZone')) ?? '';
      return `has the time zone "${zone}", which does not exist. ${nearest}`.trim();
    }
  }
  if (/\{%[^%(]*\band\b[^%(]*\bor\b/.test(source)) {
    return 'has "a and b or c", which Liquid reads as "a and (b or c)". Add parentheses.';
  }
  const habit = adviceOnHabit(source);
  return habit && `may not do what it seems to. ${habit}`;
}
