import { isMap } from '../../util/is-map.js';
import type { Binding, HomeAssistantConfig } from '../config/schema.js';
import type { Log } from '../log.js';
import { HomeAssistantSocket } from './socket.js';
import type { Feed, Source } from '../sources/source.js';

/** In the API's own short form: state and attributes. */
interface Entity {
  s?: string;
  a?: Record<string, unknown>;
}

/** Entities that were added, changed and removed. */
interface Changes {
  a?: Record<string, Entity>;
  c?: Record<string, { '+'?: Entity; '-'?: { a?: string[] } }>;
  r?: string[];
}

interface Follower {
  readonly binding: Binding;
  readonly feed: Feed;
  /** A change to another attribute must not enter this one's history. */
  delivered?: string;
}

export class Entities implements Source {
  readonly isStream = false;
  readonly socket: HomeAssistantSocket;
  readonly #followers = new Set<Follower>();
  #entities = new Map<string, Entity>();
  #unsubscribe: (() => void) | undefined;
  #isSubscriptionDue = false;

  constructor(config: HomeAssistantConfig, log: Log, onConnectionChange: () => void) {
    this.socket = new HomeAssistantSocket(config, log, () => {
      this.#subscribe();
      onConnectionChange();
    });
  }

  follow(binding: Binding, feed: Feed): () => void {
    const follower = { binding, feed };
    this.#followers.add(follower);
    this.#subscribeSoon();
    return () => {
      this.#followers.delete(follower);
      this.#subscribeSoon();
    };
  }

  /** Once for all the values of a config. */
  #subscribeSoon(): void {
    if (this.#isSubscriptionDue) return;
    this.#isSubscriptionDue = true;
    setImmediate(() => {
      this.#isSubscriptionDue = false;
      this.#subscribe();
    });
  }

  #subscribe(): void {
    this.#unsubscribe?.();
    this.#unsubscribe = undefined;
    const { problem } = this.socket;
    if (problem !== undefined) return this.#failAll(problem);
    const ids = [...new Set(Array.from(this.#followers, ({ binding }) => binding.entity))];
    // An empty list would mean every entity.
    if (ids.length === 0) return;
    // The first event replaces all that is known: nothing tells of what vanished meanwhile.
    const entities = (this.#entities = new Map<string, Entity>());
    this.#unsubscribe = this.socket.subscribe(
      { type: 'subscribe_entities', entity_ids: ids },
      (event) => {
        apply(event as Changes, entities);
        for (const follower of this.#followers) this.#deliver(follower);
      },
      (reason) => this.#failAll(reason),
    );
  }

  #failAll(reason: string): void {
    for (const follower of this.#followers) {
      follower.delivered = undefined;
      follower.feed.fail(reason, this.socket.problem !== undefined);
    }
  }

  #deliver(follower: Follower): void {
    const { entity: id = '', attribute } = follower.binding;
    const entity = this.#entities.get(id);
    const isAvailable = entity?.s !== 'unavailable';
    const value = attribute !== undefined && isAvailable ? entity?.a?.[attribute] : entity?.s;
    const text = typeof value === 'string' ? value : JSON.stringify(value ?? null);
    const news = entity ? `=${text}` : 'absent';
    if (news === follower.delivered) return;
    follower.delivered = news;
    if (entity) follower.feed.receive(text);
    else follower.feed.fail(`Home Assistant has no ${id}.`);
  }
}

function apply({ a: added, c: changed, r: removed }: Changes, entities: Map<string, Entity>): void {
  for (const [id, entity] of Object.entries(added ?? {}))
    if (isMap(entity)) entities.set(id, entity);
  for (const id of removed ?? []) entities.delete(id);
  for (const [id, { '+': plus, '-': minus }] of Object.entries(changed ?? {})) {
    const old = entities.get(id);
    if (!old) continue;
    const attributes = { ...old.a, ...plus?.a };
    for (const name of minus?.a ?? []) delete attributes[name];
    entities.set(id, { s: plus?.s ?? old.s, a: attributes });
  }
}
