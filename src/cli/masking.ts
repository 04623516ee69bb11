// commander takes a reading such as -5°C for a flag, -hello for -h, and any word after --alert for
// its seconds. So such words pass through it masked by a NUL, which no real argument can hold.
import { type Flag, nameIn } from './syntax.js';

/** What a flag gets whose optional value was left out. */
export const NO_VALUE = '\0';

const LOOKS_LIKE_FLAG = /^--?[a-z]/i;
const LOOKS_LIKE_NUMBER = /^\d[\w.]*$/;

export function mask(args: readonly string[], flags: readonly Flag[]): string[] {
  const optional = flags.filter(([usage]) => usage.endsWith(']')).map(([usage]) => nameIn(usage));
  return args.map((word, index) => {
    if (word === '--' || !word.startsWith('-')) return word;
    if (!LOOKS_LIKE_FLAG.test(word)) return `\0${word}`;
    if (!word.startsWith('--')) return word.length === 2 ? word : `--\0${word}`;
    const standsAlone = optional.includes(word) && !LOOKS_LIKE_NUMBER.test(args[index + 1] ?? '');
    return standsAlone ? `${word}=${NO_VALUE}` : word;
  });
}

export function unmask(word: string): string {
  return word.replace(/^-*\0|=\0$/, '');
}
