import { setTimeout as sleep } from 'node:timers/promises';
import type { MqttClient } from 'mqtt';
import { decode } from '../../../util/decode.js';
import { messageOf } from '../../../util/errors.js';
import { COMMANDS, findCommand } from '../../commands.js';
import type { MqttConfig } from '../../config/schema.js';
import type { Director } from '../../director.js';
import type { Log } from '../../log.js';
import { MAX_PAYLOAD_BYTES } from '../../payloads.js';
import { MqttSource } from '../../sources/mqtt.js';
import { connectBroker } from './broker.js';
import { type Device, discoveryMessages, nodeOf } from '../../home-assistant/discovery.js';
import { Replays } from './replays.js';

const ALL_ALERTS = 'charlcd/all/alert';
const STATE_INTERVAL_MS = 100;
const GOODBYE_MS = 2000;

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
  #announced = new Map<string, string>();
  #publishedState = '';
  #isStateDue = false;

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
    this.source = new MqttSource({
      subscribe: (topic) => this.#subscribe([topic], 0),
      unsubscribe: (topic) => {
        if (client.connected && !this.#ownTopics.includes(topic)) client.unsubscribe(topic);
      },
    });

    director.keys.observers.add(({ name, action }) => {
      if (!client.connected || (action !== 'press' && action !== 'long')) return;
      client.publish(`${base}/key/${name}`, JSON.stringify({ event_type: action, key: name }));
    });

    this.#noteConnection();
    client.on('close', () => this.#noteConnection());
    client.on('connect', () => {
      this.#noteConnection();
      this.#subscribe(this.#ownTopics, 1);
      // Quality 0, because only the newest value matters.
      this.#subscribe(this.source.topics, 0);
      this.announce();
    });
    client.on('message', (topic, payload, { retain }) => {
      try {
        this.#receive(topic, payload, retain);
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
    const screens = this.#director.screens.flatMap(({ name }) => name ?? []);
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
    this.reportState();
  }

  /** It is not kept for later: nobody wants the lights to go off when the broker returns. */
  async publish(topic: string, payload: string, retain: boolean): Promise<void> {
    if (!this.#client.connected) throw new Error('The broker is not connected.');
    await this.#client.publishAsync(topic, payload, { retain });
  }

  /** Publishes the state soon, if it has changed. */
  reportState(): void {
    if (this.#isStateDue) return;
    this.#isStateDue = true;
    setTimeout(() => {
      this.#isStateDue = false;
      const state = JSON.stringify(this.#director.state());
      if (state === this.#publishedState || !this.#client.connected) return;
      this.#publishedState = state;
      this.#client.publish(`${this.#base}/state`, state, { retain: true });
    }, STATE_INTERVAL_MS).unref();
  }

  async close(): Promise<void> {
    const client = this.#client;
    const goodbye = async (): Promise<void> => {
      await client.publishAsync(`${this.#base}/status`, 'offline', { retain: true, qos: 1 });
      await client.endAsync();
    };
    if (client.connected) {
      await Promise.race([
        goodbye().catch(() => undefined),
        sleep(GOODBYE_MS, undefined, { ref: false }),
      ]);
    }
    client.end(true);
    client.stream.destroy();
  }

  #noteConnection(): void {
    this.#director.values.connections.mqttConnected = this.#client.connected;
    this.#director.redrawSoon();
  }

  #subscribe(topics: string[], qos: 0 | 1): void {
    if (topics.length === 0 || !this.#client.connected) return;
    this.#client.subscribe(topics, { qos }, (error) => {
      if (error)
        this.#director.log(`Could not subscribe to ${topics.join(', ')}: ${error.message}`);
    });
  }

  #receive(topic: string, bytes: Buffer, isRetained: boolean): void {
    if (bytes.length > MAX_PAYLOAD_BYTES) throw new Error('Its payload is over 64 KiB.');
    const director = this.#director;
    const retention = this.#replays.retentionOf(topic, bytes, isRetained);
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
