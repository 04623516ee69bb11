import type { Binding } from '../config/schema.js';
import type { Feed, Retention, Source } from './source.js';

export interface Subscriber {
  /** Also for a topic that it already has, so that the retained message comes again. */
  subscribe(topic: string): void;
  unsubscribe(topic: string): void;
}

/** Hands the broker's messages to the values whose topics they match. */
export class MqttSource implements Source {
  readonly isStream = true;
  readonly #subscriber: Subscriber;
  readonly #feeds = new Map<string, Set<Feed>>();

  constructor(subscriber: Subscriber) {
    this.#subscriber = subscriber;
  }

  get topics(): string[] {
    return [...this.#feeds.keys()];
  }

  follow({ topic = '' }: Binding, feed: Feed): () => void {
    const feeds = this.#feeds.get(topic) ?? new Set();
    this.#feeds.set(topic, feeds.add(feed));
    this.#subscriber.subscribe(topic);
    return () => {
      if (!feeds.delete(feed) || feeds.size > 0) return;
      this.#feeds.delete(topic);
      this.#subscriber.unsubscribe(topic);
    };
  }

  failAll(reason: string): void {
    for (const feeds of this.#feeds.values()) for (const feed of feeds) feed.fail(reason, true);
  }

  deliver(topic: string, payload: string, retention?: Retention): void {
    for (const [filter, feeds] of this.#feeds) {
      if (matches(filter, topic)) for (const feed of feeds) feed.receive(payload, retention);
    }
  }
}

export function matches(filter: string, topic: string): boolean {
  if (!filter.includes('+') && !filter.includes('#')) return filter === topic;
  const [wanted, levels] = [filter.split('/'), topic.split('/')];
  const isOpenEnded = wanted.at(-1) === '#';
  if (isOpenEnded) wanted.pop();
  if (isOpenEnded ? levels.length < wanted.length : levels.length !== wanted.length) return false;
  return wanted.every((level, index) => level === '+' || level === levels[index]);
}
