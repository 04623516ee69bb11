import type { Retention } from '../../sources/source.js';

const TOPICS_KEPT = 1000;

/** A broker sends its retained message at every subscription, though newer ones may have come since. */
export class Replays {
  readonly #seen = new Map<string, { retained?: number; last: number }>();

  retentionOf(topic: string, payload: Buffer, isRetained: boolean): Retention | undefined {
    const hash = payload.reduce((sum, byte) => Math.imul(sum ^ byte, 0x01000193), payload.length);
    const seen = this.#seen.get(topic);
    if (!seen && this.#seen.size >= TOPICS_KEPT) this.#seen.clear();
    const isReplay = isRetained && (hash === seen?.retained || hash === seen?.last);
    this.#seen.set(topic, {
      retained: isRetained ? hash : seen?.retained,
      last: isReplay && seen ? seen.last : hash,
    });
    return isReplay ? 'replayed' : isRetained ? 'retained' : undefined;
  }
}
