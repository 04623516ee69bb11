import type { Retention } from '../../sources/source.js';

const TOPICS_KEPT = 1000;

export interface Arrival {
  /** Whether the broker sent it from its store, because of a subscription. */
  readonly isStored: boolean;
  /** Whether the broker keeps it. Only MQTT 5 tells. */
  readonly isKept?: boolean;
}

/** What is known of a topic, by the hashes of its payloads. */
interface Topic {
  last: number;
  /** What the broker holds, where it tells. */
  stored?: number;
  connection: number;
}

/** Judges retained messages. A broker sends one at every subscription, though newer ones may have come since. */
export class Replays {
  readonly #topics = new Map<string, Topic>();
  #connection = 0;

  /** Anything may have been published meanwhile. */
  noteOutage(): void {
    this.#connection++;
  }

  forget(isUnheard: (topic: string) => boolean): void {
    for (const topic of this.#topics.keys()) if (isUnheard(topic)) this.#topics.delete(topic);
  }

  /** Undefined for a live message. `'outdated'` is one that a newer message has followed. */
  judge(
    topic: string,
    payload: Buffer,
    { isStored, isKept }: Arrival,
  ): Retention | 'outdated' | undefined {
    const hash = payload.reduce((sum, byte) => Math.imul(sum ^ byte, 0x01000193), payload.length);
    const known = this.#topics.get(topic);
    if (!known && this.#topics.size >= TOPICS_KEPT) this.#topics.clear();
    const connection = this.#connection;
    if (!isStored) {
      const stored = isKept ? hash : known?.stored;
      this.#topics.set(topic, { last: hash, stored, connection });
      return undefined;
    }
    const isOutdated =
      known && hash !== known.last && (hash === known.stored || known.connection === connection);
    const stored = isKept === undefined ? undefined : hash;
    this.#topics.set(topic, { last: isOutdated ? known.last : hash, stored, connection });
    return isOutdated ? 'outdated' : hash === known?.last ? 'replayed' : 'retained';
  }
}
