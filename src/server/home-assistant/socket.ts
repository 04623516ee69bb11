// The connection to Home Assistant's WebSocket API. Its own client library is not used: that never
// notices a dead connection, and cannot be stopped while it is waiting for the first one.
import { WebSocket } from 'ws';
import type { HomeAssistantConfig } from '../config/schema.js';
import type { Log } from '../log.js';

const RETRY_MS = { first: 1000, longest: 15_000 };
/** After this long it is pinged, and after as long again without a word it counts as gone. */
const SILENCE_MS = 15_000;
const LARGEST_BYTES = 4 * 1024 * 1024;
const CONNECTING = 'Home Assistant is not connected.';

interface Message {
  readonly type?: string;
  readonly id?: number;
  readonly success?: boolean;
  readonly error?: { readonly message?: string };
  readonly event?: unknown;
}

export class HomeAssistantSocket {
  /** Why nothing can be sent. Undefined while connected. */
  problem: string | undefined = CONNECTING;
  isRefused = false;
  readonly #config: HomeAssistantConfig;
  readonly #log: Log;
  readonly #onChange: () => void;
  readonly #listeners = new Map<number, (message: Message) => void>();
  #socket: WebSocket | undefined;
  #timer: NodeJS.Timeout | undefined;
  #retryMs = RETRY_MS.first;
  #lastId = 0;

  constructor(config: HomeAssistantConfig, log: Log, onChange: () => void) {
    this.#config = config;
    this.#log = log;
    this.#onChange = onChange;
    if (config.token === undefined) this.problem = 'There is no token for Home Assistant.';
    else this.#connect();
  }

  /** Returns the function that ends the subscription. It also ends with the connection. */
  subscribe(
    command: object,
    onEvent: (event: unknown) => void,
    onRefusal: (reason: string) => void,
  ): () => void {
    const subscription = this.#send(command, (message) => {
      if (message.type === 'event') onEvent(message.event);
      else if (!message.success) onRefusal(reasonIn(message));
    });
    return () => {
      if (this.#listeners.delete(subscription))
        this.#send({ type: 'unsubscribe_events', subscription });
    };
  }

  /** Resolves when the command has been carried out. */
  call(command: object): Promise<void> {
    return new Promise((resolve, reject) => {
      if (this.problem !== undefined) return reject(new Error(this.problem));
      const id = this.#send(command, (message) => {
        this.#listeners.delete(id);
        if (message.success) resolve();
        else reject(new Error(reasonIn(message)));
      });
    });
  }

  close(): void {
    clearTimeout(this.#timer);
    this.#socket?.removeAllListeners('close').removeAllListeners('message').terminate();
  }

  #send(command: object, listener?: (message: Message) => void): number {
    const id = ++this.#lastId;
    if (listener) this.#listeners.set(id, listener);
    this.#socket?.send(JSON.stringify({ id, ...command }));
    return id;
  }

  #connect(): void {
    const { url } = this.#config;
    const socket = new WebSocket(url, { maxPayload: LARGEST_BYTES, perMessageDeflate: false });
    let cause = 'it closed the connection';
    this.#socket = socket;
    this.#watchSilence();
    socket.on('error', (error: NodeJS.ErrnoException) => (cause = error.code ?? error.message));
    socket.on('message', (data: Buffer) => {
      this.#watchSilence();
      try {
        for (const message of [JSON.parse(String(data))].flat()) this.#receive(message as Message);
      } catch {
        this.#log('Home Assistant sent a message that makes no sense.');
      }
    });
    socket.on('close', () => {
      if (this.#retryMs === RETRY_MS.first) {
        this.#log(`No connection to Home Assistant at ${url.host} (${cause}). Still trying.`);
      }
      this.#lose(CONNECTING);
      this.#timer = setTimeout(() => this.#connect(), this.#retryMs);
      this.#retryMs = Math.min(2 * this.#retryMs, RETRY_MS.longest);
    });
  }

  #watchSilence(): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      if (this.problem !== undefined) return this.#socket?.terminate();
      this.#send({ type: 'ping' });
      this.#timer = setTimeout(() => this.#socket?.terminate(), SILENCE_MS);
    }, SILENCE_MS);
  }

  #receive(message: Message): void {
    if (message.type === 'auth_required') {
      this.#socket?.send(JSON.stringify({ type: 'auth', access_token: this.#config.token }));
    } else if (message.type === 'auth_ok') {
      this.#log(`Connected to Home Assistant at ${this.#config.url.host}.`);
      this.#retryMs = RETRY_MS.first;
      this.problem = undefined;
      this.#onChange();
    } else if (message.type === 'auth_invalid') {
      // It is not tried again, because each failure counts towards a ban of this address.
      this.close();
      this.isRefused = true;
      this.#log('Home Assistant refused the token. Correct it, and then reload or restart.');
      this.#lose('Home Assistant refused the token.');
    } else {
      this.#listeners.get(message.id ?? 0)?.(message);
    }
  }

  #lose(problem: string): void {
    const listeners = [...this.#listeners.values()];
    clearTimeout(this.#timer);
    this.problem = problem;
    this.#listeners.clear();
    for (const listener of listeners) listener({ error: { message: problem } });
    this.#onChange();
  }
}

function reasonIn({ error }: Message): string {
  return String(error?.message ?? 'Home Assistant refused the command.');
}
