// How commands and flags are declared. The parser, the help and the completions all go by this.

/** Usage is `--name`, `--name <value>`, `--name [number]`, or `--name <value>...` if it repeats. */
export type Flag = readonly [usage: string, help: string, ...rest: string[]];

/** By name in camel case. A flag that was given no value is `true`. */
export type Flags = Record<string, string | string[] | true | undefined>;

export interface CommandDefinition {
  /** The name, then `<word>` for each that is required, or `[word...]` for any number. */
  readonly usage: string;
  readonly summary: string;
  readonly flags?: readonly Flag[];
  readonly examples: readonly string[];
  /** May give an exit status. */
  run(words: string[], flags: Flags): Promise<number | void>;
}

export function nameIn(usage: string): string {
  return usage.replace(/ .*/, '');
}

/** The key in `Flags`. */
export function keyIn(usage: string): string {
  return nameIn(usage)
    .slice(2)
    .replace(/-(.)/g, (_, first: string) => first.toUpperCase());
}
