import { isDeepStrictEqual } from 'node:util';
import { type Binding, kindOf, type SourceKind } from '../config/schema.js';
import type { Log } from '../log.js';
import type { Reading } from '../readings/reading.js';
import type { Source } from './source.js';
import { nextWholeMs, readSystem, STEADY_NAMES, SYSTEM_NAMES } from './system.js';
import { Value, type ValueReport } from './value.js';

const CONNECTIONS = ['mqttConnected', 'homeAssistantConnected'] as const;
export const BUILT_IN_NAMES = [...SYSTEM_NAMES, ...CONNECTIONS];

/** What a template reads from. */
export interface Readings {
  read(name: string): Reading;
  history(name: string): Reading;
}

/** Each is loaded only if a value uses it. */
const POLLED: Partial<Record<SourceKind, () => Promise<{ source: Source }>>> = {
  command: () => import('./command.js'),
  url: () => import('./url.js'),
  file: () => import('./file.js'),
};

/** The named values. One in the config file hides a built-in one of the same name. */
export class Values implements Readings {
  /** Undefined where the config has no such connection. */
  readonly connections: Partial<Record<(typeof CONNECTIONS)[number], boolean>> = {};
  /** When something that has been read next changes with no message. A reader may reset it. */
  changesAtMs = Infinity;
  readonly #log: Log;
  readonly #onChange: () => void;
  #values = new Map<string, Value>();
  #sources = new Map<Value, Source | undefined>();

  constructor(log: Log, onChange: () => void) {
    this.#log = log;
    this.#onChange = onChange;
  }

  get reports(): ValueReport[] {
    return Array.from(this.#values.values(), (value) => value.report);
  }

  get(name: string): Value | undefined {
    return this.#values.get(name);
  }

  read(name: string): Reading {
    const value = this.#values.get(name);
    if (value) {
      this.changesAtMs = Math.min(this.changesAtMs, value.staleAtMs);
      return value.reading;
    }
    if (!SYSTEM_NAMES.includes(name)) return this.connections[name as 'mqttConnected'];
    if (!STEADY_NAMES.includes(name))
      this.changesAtMs = Math.min(this.changesAtMs, nextWholeMs(1000));
    return readSystem(name);
  }

  history(name: string): Reading {
    return this.read(name) === undefined ? undefined : this.#values.get(name)?.history;
  }

  /** A value whose binding is unchanged keeps its readings. */
  async configure(
    bindings: Record<string, Binding>,
    connected: Partial<Record<SourceKind, Source>>,
  ): Promise<void> {
    const sources = { ...connected };
    for (const kind of new Set(Object.values(bindings).map(kindOf))) {
      sources[kind] ??= (await POLLED[kind]?.())?.source;
    }

    const [before, sourcesBefore] = [this.#values, this.#sources];
    const stops = new Map(Array.from(before.values(), (value) => [value, value.stop]));
    this.#values = new Map();
    this.#sources = new Map();
    for (const [name, binding] of Object.entries(bindings)) {
      const old = before.get(name);
      const isSame = old && isDeepStrictEqual(old.binding, binding);
      const value = isSame ? old : new Value(name, binding, this.#log, this.#onChange);
      const source = sources[kindOf(binding)];
      this.#values.set(name, value);
      this.#sources.set(value, source);
      if (isSame && sourcesBefore.get(value) === source) stops.delete(value);
      else if (source) value.stop = source.follow(binding, value);
      else if (!binding.pushed) value.fail('Its source is not set up in the config.', true);
    }
    // Last, so that a topic which is still wanted is never unsubscribed.
    for (const stop of stops.values()) stop();
  }

  stop(): void {
    for (const value of this.#values.values()) value.stop();
  }
}
