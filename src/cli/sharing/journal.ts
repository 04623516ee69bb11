import { isMap } from '../../util/is-map.js';
import { type Calls, DRAWING_METHODS } from './calls.js';

export interface Entry {
  readonly method: (typeof DRAWING_METHODS)[number];
  readonly args: unknown[];
  /** When its run ended, on the monotonic clock that all processes share. */
  readonly atMs?: number;
}

const MOST_ENTRIES = 24;
const LONGEST_TEXT = 8000;
const TEXT_METHODS = ['show', 'setLine', 'clear'];

const nowMs = (): number => Number(process.hrtime.bigint() / 1_000_000n);

/** The calls that made the display what it is, for a server that takes it over to make again. */
export class Journal {
  #entries: Entry[] = [];

  /** The same calls, noted as they are made. */
  noting(calls: Calls): Calls {
    const noted = DRAWING_METHODS.map((method) => [
      method,
      (...args: unknown[]) => {
        this.#add({ method, args });
        return call(calls, { method, args });
      },
    ]);
    return { ...calls, ...(Object.fromEntries(noted) as object) };
  }

  /** Takes what earlier runs have left, which anyone may have written. */
  inherit(entries: unknown): void {
    const isSound = (entry: unknown): entry is Entry =>
      isMap(entry) &&
      DRAWING_METHODS.some((method) => method === entry.method) &&
      Array.isArray(entry.args) &&
      Number(entry.atMs) <= nowMs();
    this.#entries = Array.isArray(entries) ? entries.filter(isSound) : [];
  }

  /** A holder hands over the whole screen, with the rows that it found there. */
  adopt(): void {
    this.#entries = this.#entries.map(({ method, args, atMs }) =>
      TEXT_METHODS.includes(method) || method === 'defineGlyph'
        ? { method, args }
        : { method, args, atMs },
    );
  }

  /** Makes the calls of the runs that have ended since this process began, and forgets all. */
  async replay(calls: Calls): Promise<void> {
    const startMs = nowMs() - 1000 * process.uptime();
    for (const entry of this.#entries.splice(0)) {
      if (Number(entry.atMs) >= startMs) await call(calls, entry).catch(() => undefined);
    }
  }

  toJSON(): Entry[] {
    const cut = (arg: unknown): unknown =>
      typeof arg === 'string' ? arg.slice(0, LONGEST_TEXT) : arg;
    return this.#entries.map(({ method, args, atMs = nowMs() }) => ({
      method,
      args: args.map(cut),
      atMs,
    }));
  }

  #add(entry: Entry): void {
    const { method, args } = entry;
    const hasPlace = method === 'setLine' || method === 'defineGlyph';
    const isOutdated = (old: Entry): boolean =>
      method === 'show' || method === 'clear'
        ? TEXT_METHODS.includes(old.method)
        : old.method === method && (!hasPlace || old.args[0] === args[0]);
    this.#entries = [...this.#entries.filter((old) => !isOutdated(old)), entry].slice(
      -MOST_ENTRIES,
    );
  }
}

async function call(calls: Calls, { method, args }: Entry): Promise<void> {
  await (calls[method] as (...args: unknown[]) => Promise<void>)(...args);
}
