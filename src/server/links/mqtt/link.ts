import type { MqttClient } from 'mqtt';
import { decode } from '../../../util/decode.js';
import { messageOf } from '../../../util/errors.js';
import { COMMANDS, findCommand } from '../../commands.js';
import type { MqttConfig } from '../../config/schema.js';
import { isDetent, type KeyEvent } from '../../../input/keys.js';
import type { Director } from '../../director.js';
import type { Log } from '../../log.js';
import { MAX_PAYLOAD_BYTES } from '../../payloads.js';
import { matches, MqttSource } from '../../sources/mqtt.js';
import { connectBroker } from './broker.js';
import { type Device, discoveryMessages, nodeOf } from '../../home-assistant/discovery.js';
import { type Arrival, Replays } from './replays.js';
import { Subscriptions } from './subscriptions.js';

const ALL_ALERTS = 'charlcd/all/alert';
const STATE_INTERVAL_MS = 100;
const GOODBYE_MS = 2000;
/** Values outlast a break as short as a broker's restart. */
const GRACE_MS = 10_000;

/** Carries commands from the broker, and the state and Home Assistant's discovery to it. */
export class MqttLink {
  readonly source: MqttSource;
  readonly #client: MqttClient;
  readonly #config: MqttConfig;
  readonly #device: Device;
  readonly #director: Director;
  readonly #base: string;
  /** Home Assistant's birth message does not move with the discovery prefix unless it is told to. */
  readonly #birthTopics: string[];
  readonly #ownTopics: string[];
  readonly #replays = new Replays();
  readonly #longKeys = new Set<string>();
  #announced = new Map<string, string>();
  #publishedState = '';
  readonly #subscriptions: Subscriptions;
  #stateTimer: NodeJS.Timeout | undefined;
  #graceTimer: NodeJS.Timeout | undefined;
  #isClosed = false;

  constructor(config: MqttConfig, device: Device, director: Director, log: Log) {
    const base = `charlcd/${device.id}`;
    const client = connectBroker(config, device.id, base, log);
    this.#client = client;
    this.#config = config;
    this.#device = device;
    this.#director = director;
    this.#base = base;
    this.#birthTopics = [...new Set([`${config.discoveryPrefix}/status`, 'homeassistant/status'])];
    this.#ownTopics = [
      ...COMMANDS.map(({ topic }) => `${base}/${topic}`),
      ALL_ALERTS,
      ...this.#birthTopics,
    ];
    const subscriptions = (this.#subscriptions = new Subscriptions(client, director.log));
    this.source = new MqttSource({
      subscribe: (topic) => subscriptions.add([topic], 0),
      unsubscribe: (topic) => this.#unsubscribe(topic),
    });
    director.keys.observers.add(this.#onKey);
    director.observers.add(this.#reportState);

    this.#noteConnection();
    client.on('close', () => this.#noteConnection());
    client.on('connect', () => {
      this.#noteConnection();
      subscriptions.add(this.#ownTopics, 1);
      // Quality 0, because only the newest value matters.
      subscriptions.add(this.source.topics, 0);
      this.announce();
    });
    client.on('message', (topic, payload, packet) => {
      try {
        this.#receive(topic, payload, this.#subscriptions.arrivalOf(packet));
      } catch (error) {
        director.log(
          `Dropped a message on ${JSON.stringify(topic.slice(0, 200))}. ${messageOf(error)}`,
        );
      }
    });
  }

  announce(): void {
    const client = this.#client;
    if (!client.connected) return;
    const { discovery, discoveryPrefix: prefix } = this.#config;
    const screens = [...new Set(this.#director.screens.flatMap(({ name }) => name ?? []))];
    const device = { ...this.#device, screens };
    this.#announced = new Map(discovery ? discoveryMessages(prefix, this.#base, device) : []);
    for (const [topic, payload] of this.#announced)
      client.publish(topic, payload, { retain: true });
    // The broker answers with all that was ever announced, some of which may be out of date.
    // One that does not allow this is no cause for complaint.
    const filters = ['+', ...(prefix.includes('/') ? [prefix] : [])];
    for (const first of filters)
      client.subscribe(`${first}/+/${nodeOf(device)}/+/config`, () => undefined);
    client.publish(`${this.#base}/status`, 'online', { retain: true });
    this.#publishedState = '';
    this.#reportState();
  }

  /** It is not kept for later: nobody wants the lights to go off when the broker returns. */
  async publish(topic: string, payload: string, retain: boolean): Promise<void> {
    if (!this.#client.connected) throw new Error('The broker is not connected.');
    await this.#client.publishAsync(topic, payload, { retain });
  }

  async close(): Promise<void> {
    const client = this.#client;
    const director = this.#director;
    this.#isClosed = true;
    director.keys.observers.delete(this.#onKey);
    director.observers.delete(this.#reportState);
    director.values.connections.mqttConnected = undefined;
    clearTimeout(this.#stateTimer);
    clearTimeout(this.#graceTimer);
    client.removeAllListeners('message');
    const goodbye = async (): Promise<void> => {
      await client.publishAsync(`${this.#base}/status`, 'offline', { retain: true, qos: 1 });
      await client.endAsync();
    };
    let timer: NodeJS.Timeout | undefined;
    if (client.connected) {
      await Promise.race([
        goodbye().catch(() => undefined),
        new Promise((resolve) => (timer = setTimeout(resolve, GOODBYE_MS))),
      ]);
    }
    clearTimeout(timer);
    client.end(true);
    client.stream.destroy();
  }

  readonly #onKey = (key: KeyEvent): void => {
    const { name, action } = key;
    // A press is known to be short only when it ends. A detent has no end.
    const isShort = isDetent(key) || (action === 'release' && !this.#longKeys.delete(name));
    if (action === 'long') this.#longKeys.add(name);
    if (!this.#client.connected) return;
    if (action === 'press' || action === 'long') {
      this.#client.publish(
        `${this.#base}/key/${name}`,
        JSON.stringify({ event_type: action, key: name }),
      );
    }
    if (isShort || action === 'long')
      this.#client.publish(`${this.#base}/trigger`, `${name} ${isShort ? 'short' : 'long'}`);
  };

  /** Publishes the state soon, if it has changed. */
  readonly #reportState = (): void => {
    this.#stateTimer ??= setTimeout(() => {
      this.#stateTimer = undefined;
      const state = JSON.stringify(this.#director.state());
      if (state === this.#publishedState || !this.#client.connected) return;
      this.#publishedState = state;
      this.#client.publish(`${this.#base}/state`, state, { retain: true });
    }, STATE_INTERVAL_MS);
  };

  #noteConnection(): void {
    if (this.#isClosed) return;
    const { connected } = this.#client;
    this.#director.values.connections.mqttConnected = connected;
    this.#director.redrawSoon();
    if (connected) {
      clearTimeout(this.#graceTimer);
      this.#graceTimer = undefined;
    } else {
      this.#replays.noteOutage();
      this.#graceTimer ??= setTimeout(
        () => this.source.failAll('The broker has been away.'),
        GRACE_MS,
      );
    }
  }

  #unsubscribe(filter: string): void {
    if (this.#isClosed || this.#ownTopics.includes(filter)) return;
    if (this.#client.connected) this.#client.unsubscribe(filter);
    const filters = [...this.#ownTopics, ...this.source.topics];
    this.#replays.forget((topic) => !filters.some((one) => matches(one, topic)));
  }

  #receive(topic: string, bytes: Buffer, arrival: Arrival): void {
    if (bytes.length > MAX_PAYLOAD_BYTES) throw new Error('Its payload is over 64 KiB.');
    const director = this.#director;
    const isRetained = arrival.isStored;
    const retention = this.#replays.judge(topic, bytes, arrival);
    if (retention === 'outdated') return;
    const payload = decode(bytes, {
      onDoubt: (problem) => director.log(`A payload on ${JSON.stringify(topic)} ${problem}`),
    });
    const own = topic.startsWith(`${this.#base}/`) ? topic.slice(this.#base.length + 1) : '';
    const [command, argument = ''] = findCommand('topic', topic === ALL_ALERTS ? 'alert' : own);
    const isAnnouncement =
      topic.endsWith('/config') && topic.split('/').at(-3) === nodeOf(this.#device);

    this.source.deliver(topic, payload, retention);
    if (command && retention !== 'replayed') {
      command.run(director, { payload, argument, retention });
      director.redrawSoon();
    } else if (this.#birthTopics.includes(topic) && payload === 'online' && !isRetained) {
      this.announce();
    } else if (isAnnouncement && isRetained && payload && !this.#announced.has(topic)) {
      this.#client.publish(topic, '', { retain: true });
    }
  }
}
