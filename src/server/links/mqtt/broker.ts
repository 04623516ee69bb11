import { unescape } from 'node:querystring';
import type { Duplex } from 'node:stream';
import { connect, type MqttClient } from 'mqtt';
import type { MqttConfig } from '../../config/schema.js';
import { type Log, sparing } from '../../log.js';
import { MAX_PAYLOAD_BYTES } from '../../payloads.js';
import { limitPackets } from './packet-limit.js';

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
  logConnections(client, `${broker} as ${base}`, log);
  const complain = sparing(log);
  client.on('error', (error) =>
    complain(`${broker}: ${error.message || (error as NodeJS.ErrnoException).code}`),
  );
  return client.connect();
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
  client.on('connect', () => {
    connectedAtMs = performance.now();
    if (briefOnes < 3) log(`Connected to ${description}.`);
  });
  client.on('offline', () => {
    briefOnes = performance.now() - connectedAtMs < BRIEF_CONNECTION_MS ? briefOnes + 1 : 0;
    if (briefOnes < 3) log(`No connection to ${description}. Still trying.`);
    else hint('The broker keeps ending the connection. If another display has this id, set --id.');
  });
}
