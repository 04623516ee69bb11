import { unescape } from 'node:querystring';
import type { Duplex } from 'node:stream';
import { connect, type MqttClient } from 'mqtt';
import type { MqttConfig } from '../../config/schema.js';
import { type Log, sparing } from '../../log.js';
import { MAX_PAYLOAD_BYTES } from '../../payloads.js';
import { limitPackets } from './packet-limit.js';

const RETRY_MS = 1000;
const BRIEF_CONNECTION_MS = 3000;
/** Room for the longest topic beside a payload that is just too long. */
const LONGEST_PACKET_BYTES = MAX_PAYLOAD_BYTES + 0x10000 + 8;

/** A client that starts without the broker, and comes back by itself. */
export function connectBroker(config: MqttConfig, id: string, base: string, log: Log): MqttClient {
  const { url, ca, cert, key } = config;
  // The URL is passed on, and logged, without its credentials.
  const broker = `${url.protocol}//${url.host}${url.pathname}`;
  const client = connect(broker, {
    username: config.username ?? (unescape(url.username) || undefined),
    password: config.password ?? (unescape(url.password) || undefined),
    ...{ ca, cert, key },
    // A fixed id ends the old session before its last will can overwrite the new "online".
    clientId: `charlcd-${id}`,
    will: { topic: `${base}/status`, payload: Buffer.from('offline'), retain: true, qos: 1 },
    protocolVersion: 5,
    keepalive: 30,
    connectTimeout: 10_000,
    reconnectOnConnackError: true,
    resubscribe: false,
    queueQoSZero: false,
    // The cache of packet lengths costs several megabytes.
    writeCache: false,
    manualConnect: true,
  });
  limitWhatIsRead(client);
  const isTryingOlder = fallBack(client);
  logConnections(client, `${broker} as ${base}`, log);
  const complain = sparing(log);
  client.on('error', (error) => {
    if (!isTryingOlder())
      complain(`${broker}: ${error.message || (error as NodeJS.ErrnoException).code}`);
  });
  // Otherwise a client that is ended while it connects would go on reconnecting.
  client.options.manualConnect = false;
  return client.connect();
}

/**
 * A broker that knows only MQTT 3.1.1 may refuse 5 in any way. So where one is reached and
 * refuses, 3.1.1 is tried at once. The result tells whether that try is still to come.
 */
function fallBack(client: MqttClient): () => boolean {
  const { options } = client;
  let isConnected = false;
  let isUnreachable = false;
  const isTryingOlder = (): boolean =>
    !isConnected && !isUnreachable && options.protocolVersion === 5;
  client.on(
    'error',
    (error) =>
      (isUnreachable ||=
        /^(connect|getaddrinfo)$/.test((error as NodeJS.ErrnoException).syscall ?? '') ||
        error instanceof AggregateError),
  );
  client.on('connect', () => (isConnected = true));
  // Before the client's own listener, which starts the wait.
  client.prependListener('close', () => {
    [options.protocolVersion, options.reconnectPeriod] = isTryingOlder() ? [4, 1] : [5, RETRY_MS];
    isConnected = isUnreachable = false;
  });
  return isTryingOlder;
}

/** The client has no limit of its own, and no public place between its stream and its parser. */
function limitWhatIsRead(client: MqttClient): void {
  const inside = client as unknown as { streamBuilder: (client: MqttClient) => Duplex };
  const build = inside.streamBuilder;
  inside.streamBuilder = () => {
    const stream = build(client);
    const pipe = stream.pipe.bind(stream);
    stream.pipe = (parser) => pipe(limitPackets(LONGEST_PACKET_BYTES)).pipe(parser);
    return stream;
  };
}

/** Logs each change, until connections keep ending at once: then it gives the usual cause. */
function logConnections(client: MqttClient, description: string, log: Log): void {
  const hint = sparing(log);
  let connectedAtMs = -Infinity;
  let briefOnes = 0;
  let isReported = false;
  client.on('connect', () => {
    connectedAtMs = performance.now();
    isReported = false;
    if (briefOnes < 3) log(`Connected to ${description}.`);
  });
  client.on('close', () => {
    if (isReported || client.disconnecting || client.options.protocolVersion !== 5) return;
    isReported = true;
    briefOnes = performance.now() - connectedAtMs < BRIEF_CONNECTION_MS ? briefOnes + 1 : 0;
    if (briefOnes < 3) log(`No connection to ${description}. Still trying.`);
    else hint('The broker keeps ending the connection. If another display has this id, set --id.');
  });
}
