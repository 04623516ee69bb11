// charlcd(1), from the same definitions as the parser, the help and the completions.
import { COMMANDS } from '../../dist/cli/commands/index.js';
import { FLAG_GROUPS } from '../../dist/cli/flags.js';

const FILES = [
  ['~/.config/charlcd/config.yaml', 'The wiring and the screens, unless --config names a file.'],
  ['/etc/charlcd/config.yaml', 'Read where there is none of that, and by the charlcd service.'],
  ['/etc/charlcd/secrets.yaml', 'What !secret stands for in it.'],
  ['/usr/share/doc/charlcd', 'The whole manual, the wiring diagrams and examples.'],
];

/** In roff a bare hyphen or apostrophe may be typeset as another character, which no shell takes. */
function escaped(text) {
  const names = { '\\': 'rs', "'": 'aq', '"': 'dq', '~': 'ti' };
  const code = (character) => character.codePointAt().toString(16).toUpperCase().padStart(4, '0');
  return text
    .replace(/[\\'"~]|[^ -~]/gu, (one) => `\\[${names[one] ?? `u${code(one)}`}]`)
    .replaceAll('-', '\\-');
}

const list = (rows) =>
  rows.flatMap(([term, text]) => ['.TP', `.B ${escaped(term)}`, escaped(text)]);

function command({ usage, summary, flags = [], examples }) {
  const lines = examples.map((example) => escaped(`charlcd ${example}`));
  return [
    `.SS ${escaped(usage)}`,
    `${escaped(summary)}.`,
    ...list(flags),
    '.PP',
    '.EX',
    ...lines,
    '.EE',
  ];
}

export function manualPage(version, date) {
  return [
    `.TH CHARLCD 1 ${date.toISOString().slice(0, 10)} "charlcd ${version}"`,
    '.SH NAME',
    'charlcd \\- show text on an HD44780 character display',
    '.SH SYNOPSIS',
    '.B charlcd',
    '.IR command " [" flags ]',
    '.SH COMMANDS',
    ...COMMANDS.flatMap(command),
    '.SH OPTIONS',
    ...Object.entries(FLAG_GROUPS).flatMap(([title, flags]) => [`.SS ${title}`, ...list(flags)]),
    '.SH EXIT STATUS',
    '0 on success, 1 on a hardware fault, and 2 on wrong usage or a wrong config file.',
    '.SH FILES',
    ...list(FILES),
    '',
  ].join('\n');
}
