import type { HomeAssistantConfig } from '../config/schema.js';
import type { Director } from '../director.js';
import { type Log, sparing } from '../log.js';
import type { HomeAssistantSocket } from './socket.js';
import { Entities } from './entities.js';

export class HomeAssistant {
  readonly socket: HomeAssistantSocket;
  readonly sources: { entity: Entities };
  readonly #connections: Director['values']['connections'];

  constructor(config: HomeAssistantConfig, director: Director, log: Log) {
    this.#connections = director.values.connections;
    this.#connections.homeAssistantConnected = false;
    const entity = new Entities(config, sparing(log), () => {
      this.#connections.homeAssistantConnected = this.socket.problem === undefined;
      director.redrawSoon();
    });
    this.socket = entity.socket;
    this.sources = { entity };
  }

  perform(action: string, entity: string | string[] | undefined, data: unknown): Promise<unknown> {
    const [domain, service] = action.split('.');
    return this.socket.call({
      type: 'call_service',
      domain,
      service,
      target: entity && { entity_id: entity },
      service_data: data,
    });
  }

  close(): void {
    this.socket.close();
    this.#connections.homeAssistantConnected = undefined;
  }
}
