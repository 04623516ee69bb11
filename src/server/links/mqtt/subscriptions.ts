// MQTT 3.1.1 flags only the messages that come from the store. MQTT 5 can also flag a live one that
// was retained, but then the two look alike. So each topic is subscribed to twice: stored messages
// come with the first identifier, and all later ones with the second.
import type { IConnackPacket, IPublishPacket, MqttClient } from 'mqtt';
import type { Log } from '../../log.js';
import type { Arrival } from './replays.js';

const IDENTIFIERS = { stored: 1, live: 2 };
const SEND_NO_RETAINED = 2;

export class Subscriptions {
  readonly #client: MqttClient;
  readonly #log: Log;
  #hasIdentifiers = false;

  constructor(client: MqttClient, log: Log) {
    this.#client = client;
    this.#log = log;
    client.prependListener('connect', ({ properties }: IConnackPacket) => {
      this.#hasIdentifiers =
        client.options.protocolVersion === 5 &&
        properties?.subscriptionIdentifiersAvailable !== false;
    });
  }

  add(topics: string[], qos: 0 | 1): void {
    const client = this.#client;
    if (topics.length === 0 || !client.connected) return;
    const report = (error: Error | null): void => {
      if (error && client.connected)
        this.#log(`Could not subscribe to ${topics.join(', ')}: ${error.message}`);
    };
    if (!this.#hasIdentifiers) return void client.subscribe(topics, { qos }, report);
    const options = (
      subscriptionIdentifier: number,
    ): { qos: 0 | 1; rap: true; properties: object } => ({
      qos,
      rap: true,
      properties: { subscriptionIdentifier },
    });
    client.subscribe(topics, options(IDENTIFIERS.stored), report);
    client.subscribe(topics, { ...options(IDENTIFIERS.live), rh: SEND_NO_RETAINED }, report);
  }

  arrivalOf({ retain, properties }: IPublishPacket): Arrival {
    if (!this.#hasIdentifiers) return { isStored: retain };
    const isLive = [properties?.subscriptionIdentifier].flat().includes(IDENTIFIERS.live);
    return { isStored: retain && !isLive, isKept: retain };
  }
}
