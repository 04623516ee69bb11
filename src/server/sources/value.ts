import type { Binding } from '../config/schema.js';
import type { Log } from '../log.js';
import { parseJson, pick } from '../readings/json.js';
import { areEqual, type Reading, readingOf, textOf } from '../readings/reading.js';
import type { Feed, Retention } from './source.js';

export interface ValueReport {
  readonly name: string;
  /** As it would be printed, or null where it is missing. */
  readonly value: string | null;
  /** Since its last reading, or null where it has had none. */
  readonly ageSeconds: number | null;
  readonly error: string | null;
}

/** One named value: its newest reading, and those before it. */
export class Value implements Feed {
  readonly binding: Binding;
  /** Replaced, not changed, so that a template can tell that it is new. */
  history: readonly Reading[] = [];
  stop = (): void => undefined;
  readonly #name: string;
  readonly #log: Log;
  readonly #onChange: () => void;
  #reading: Reading;
  #receivedAtMs: number | undefined;
  #error: string | undefined;
  #hasComplained = false;

  constructor(name: string, binding: Binding, log: Log, onChange: () => void) {
    this.#name = name;
    this.binding = binding;
    this.#log = log;
    this.#onChange = onChange;
  }

  get reading(): Reading {
    return this.#isStale ? undefined : this.#reading;
  }

  /** When it goes missing by age. */
  get staleAtMs(): number {
    return this.#isStale
      ? Infinity
      : (this.#receivedAtMs ?? Infinity) + (this.binding.maxAge ?? Infinity) + 1;
  }

  get report(): ValueReport {
    const { reading } = this;
    const ageMs = performance.now() - (this.#receivedAtMs ?? NaN);
    const absence = this.#isStale ? 'It is older than its maxAge.' : 'It has no reading.';
    return {
      name: this.#name,
      value: reading === undefined ? null : textOf(reading).slice(0, 200),
      ageSeconds: Number.isNaN(ageMs) ? null : Math.floor(ageMs / 1000),
      error: reading === undefined ? (this.#error ?? absence) : null,
    };
  }

  receive(payload: string, retention?: Retention): void {
    const { json, where, maxAge, topic } = this.binding;
    // Nothing tells how old a retained message is, so it cannot count as fresh.
    if (retention && maxAge !== undefined) return;
    if (retention === 'replayed' && this.#receivedAtMs !== undefined) return;
    const isJson = json !== undefined || where !== undefined;
    if (!isJson || (readingOf(payload) === undefined && !where))
      return this.#take(readingOf(payload));

    let parsed: unknown;
    try {
      parsed = parseJson(payload);
      const isWanted = ([path, wanted]: [string, string]): boolean =>
        areEqual(readingOf(pick(parsed, path)), wanted);
      if (!Object.entries(where ?? {}).every(isWanted)) return;
      const found = pick(parsed, json ?? '');
      if (found !== undefined) return this.#take(readingOf(found));
    } catch {
      return where ? undefined : this.fail('The payload is not JSON.');
    }
    // One topic can carry several kinds of message. The others say nothing about this value.
    const isAboutSomethingElse = topic !== undefined && parsed instanceof Object;
    if (!isAboutSomethingElse || this.#reading === undefined)
      this.fail(`The payload has no "${json}".`);
  }

  fail(reason: string, isLogged = false): void {
    if (!this.#hasComplained && !isLogged) this.#log(`"${this.#name}" is missing. ${reason}`);
    if (this.#reading !== undefined) this.#store(undefined);
    this.#error = reason;
    this.#hasComplained ||= !isLogged;
  }

  get #isStale(): boolean {
    return performance.now() - (this.#receivedAtMs ?? NaN) > (this.binding.maxAge ?? Infinity);
  }

  #take(reading: Reading): void {
    this.#error = undefined;
    this.#hasComplained = false;
    this.#receivedAtMs = performance.now();
    this.#store(reading);
  }

  #store(reading: Reading): void {
    const { history } = this.binding;
    this.#reading = reading;
    if (history) this.history = [...this.history, reading].slice(-history);
    this.#onChange();
  }
}
