import { keyOf } from '../../util/check.js';
import type { CommandDefinition } from '../syntax.js';
import { type CompletedFlag, type Completions, completionsOf } from './model.js';

const quoted = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;
const namesOf = (list: readonly { name: string }[]): string[] => list.map(({ name }) => name);

function bash({ flags, commands }: Completions): string {
  const valueCases = [...flags, ...commands.flatMap((command) => command.flags)].flatMap(
    ({ name, value }) => {
      if (value === 'file') return `    ${name}) compopt -o default; return ;;`;
      return value ? `    ${name}) words='${value.join(' ')}' ;;` : [];
    },
  );
  const commandCases = commands.map(
    ({ name, flags: own, words }) =>
      `      ${name}) flags+=' ${namesOf(own).join(' ')}'; words='${words.join(' ')}'; break ;;`,
  );
  return `_charlcd() {
  local typed=\${COMP_WORDS[COMP_CWORD]} before=\${COMP_WORDS[COMP_CWORD-1]} word
  local flags='${namesOf(flags).join(' ')}'
  local words='${namesOf(commands).join(' ')}'
  # bash splits --flag=value into three words.
  [[ $before == = ]] && before=\${COMP_WORDS[COMP_CWORD-2]}
  [[ $typed == = ]] && typed=
  for word in "\${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    case $word in
${commandCases.join('\n')}
    esac
  done
  [[ $typed == -* ]] && words=$flags
  case $before in
${valueCases.join('\n')}
  esac
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$typed")
}
complete -F _charlcd charlcd`;
}

function zsh({ flags, commands }: Completions): string {
  const specOf = ({ name, help, value }: CompletedFlag): string => {
    const text = `[${help.replace(/[[\]:]/g, '\\$&')}]`;
    if (!value) return quoted(name + text);
    const action = value === 'file' ? '_files' : value.length > 0 ? `(${value.join(' ')})` : ' ';
    return quoted(`*${name}=${text}:value:${action}`);
  };
  const cases = commands.map(({ name, flags: own, words }) => {
    const operands = words.length > 0 ? [quoted(`2:argument:(${words.join(' ')})`)] : [];
    return `      ${name}) own=(${[...own.map(specOf), ...operands].join(' ')}); break ;;`;
  });
  return `#compdef charlcd
_charlcd() {
  local word
  local -a own
  local -a common=(
    ${flags.map(specOf).join('\n    ')}
  )
  local -a names=(
    ${commands.map(({ name, summary }) => quoted(`${name}:${summary}`)).join('\n    ')}
  )
  for word in $words[2,CURRENT-1]; do
    case $word in
${cases.join('\n')}
    esac
  done
  _arguments $common $own '1:command:{_describe command names}'
}
if [[ $funcstack[1] == _charlcd ]]; then _charlcd "$@"; else compdef _charlcd charlcd; fi`;
}

function fish({ flags, commands }: Completions): string {
  const specOf = ({ name, help, value }: CompletedFlag): string => {
    const values = value === 'file' ? ' -rF' : value ? ` -xa '${value.join(' ')}'` : '';
    return `-l ${name.slice(2)}${values} -d ${quoted(help)}`;
  };
  const noCommand = `-n 'not __fish_seen_subcommand_from ${namesOf(commands).join(' ')}'`;
  return [
    '-f',
    ...flags.map(specOf),
    ...commands.flatMap(({ name, summary, flags: own, words }) => [
      `${noCommand} -a ${name} -d ${quoted(summary)}`,
      ...[...own.map(specOf), ...(words.length > 0 ? [`-a '${words.join(' ')}'`] : [])].map(
        (spec) => `-n '__fish_seen_subcommand_from ${name}' ${spec}`,
      ),
    ]),
  ]
    .map((spec) => `complete -c charlcd ${spec}`)
    .join('\n');
}

const SHELLS = { bash, zsh, fish };

export function scriptFor(shell: string, definitions: readonly CommandDefinition[]): string {
  return SHELLS[keyOf('The shell', shell, SHELLS)](completionsOf(definitions));
}
