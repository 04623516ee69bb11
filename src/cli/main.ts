import { ConfigError } from '../config/file.js';
import { hasCode, messageOf } from '../util/errors.js';
import { packageVersion } from '../util/package.js';
import { parse } from './program.js';
import { say, warn } from './terminal.js';

const EXIT = { success: 0, fault: 1, usage: 2 };

/** Runs one command, and returns the exit status. */
export async function main(args: readonly string[]): Promise<number> {
  try {
    const { definition, words, flags, help } = parse(args);
    if (flags.version) say(packageVersion());
    else if (definition && !flags.help) return (await definition.run(words, flags)) ?? EXIT.success;
    else say(help(), flags.help ? 'stdout' : 'stderr');
    return flags.version || flags.help ? EXIT.success : EXIT.usage;
  } catch (error) {
    warn(messageOf(error));
    const isMisuse = hasCode(error, 'INVALID_INPUT') || error instanceof ConfigError;
    return isMisuse ? EXIT.usage : EXIT.fault;
  }
}
