import type { KeyPath } from '../../config/file.js';
import { messageOf } from '../../util/errors.js';
import { suggest } from '../../util/suggest.js';
import { BUILT_IN_NAMES } from '../sources/values.js';
import { adviceOnHabit, adviceOnRefusal, doubtAbout } from '../templates/advice.js';
import { Template } from '../templates/template.js';
import type { Findings } from './findings.js';
import type { Binding } from './schema.js';

export type Bindings = Record<string, Binding>;

const NOTHING = { read: () => undefined, history: () => undefined };

function isPlainText({ json, where, lines, attribute }: Binding): boolean {
  return json === undefined && !where && !lines && attribute === undefined;
}

/** Checks it against the config's values too. */
export function compile(
  source: string,
  key: KeyPath,
  bindings: Bindings,
  findings: Findings,
): Template {
  let template: Template;
  try {
    template = new Template(source, Object.keys(bindings));
    template.render(NOTHING);
  } catch (error) {
    const reason = messageOf(error).replace(/, line:\d+, col:\d+/, '');
    throw findings.fault(
      key,
      `is not a valid template (${reason}). ${adviceOnRefusal(source, reason)}`,
    );
  }

  const names = [...new Set([...BUILT_IN_NAMES, 'history', ...Object.keys(bindings)])];
  for (const [name = '', field] of template.paths) {
    const binding = bindings[name];
    if (!names.includes(name)) {
      const advice = adviceOnHabit(source) ?? suggest(name, names);
      throw findings.fault(key, `uses "${name}", which is not a value. ${advice}`);
    }
    if (name === 'history' && field && !bindings[field]?.history) {
      throw findings.fault(
        key,
        `uses history.${field}, which is not kept. Set values.${field}.history.`,
      );
    }
    if (binding && isPlainText(binding) && field && field !== 'size') {
      throw findings.fault(
        key,
        `uses ${name}.${field}, but ${name} is plain text. Set values.${name}.json.`,
      );
    }
  }
  const doubt = doubtAbout(source);
  if (doubt) findings.warn(key, doubt);
  return template;
}
