import { fork, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { Aedes } from 'aedes';
import { megabytes, percentile, report } from './tools.js';

const FLOOD = { seconds: 60, perSecond: 1000 };

const broker = await Aedes.createBroker();
const listener = createServer({ noDelay: true }, broker.handle).listen(0, '127.0.0.1');
await once(listener, 'listening');
const url = `mqtt://127.0.0.1:${listener.address().port}`;
const publish = (topic, payload) => broker.publish({ topic, payload }, () => undefined);

async function startServers(count) {
  const child = fork('flooded-server.js', [url, count], {
    execArgv: [],
  });
  child.on('exit', (status) => status && process.exit(status));
  await once(child, 'message');
  await sleep(2000);
  const look = async () => (child.send('look'), (await once(child, 'message'))[0]);
  return { look, stop: () => child.disconnect() };
}

async function flood() {
  // The real command takes the same flood, and gives the memory figures.
  const flags = ['--emulator', '--config', 'server.yaml', '--mqtt', url, '--port', '0'];
  const command = spawn(process.execPath, ['../bin/charlcd.js', 'serve', ...flags], {
    stdio: 'ignore',
  });
  const residentBytes = () =>
    1024 * /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${command.pid}/status`))[1];
  const { look, stop } = await startServers(1);
  const startMs = Date.now();
  // Each value is its number twice, so that a row caught in mid-update can be told from a whole one.
  const sentAtMs = [];
  const sender = setInterval(() => {
    while (sentAtMs.length < ((Date.now() - startMs) * FLOOD.perSecond) / 1000) {
      const count = sentAtMs.push(Date.now()) - 1;
      publish('bench/value', `${count} ${count}`);
    }
  }, 1);

  const [lags, sizes] = [[], []];
  let newest = 0;
  while (Date.now() - startMs < 1000 * FLOOD.seconds) {
    await sleep(2);
    const { shown, atMs } = await look();
    const [first, second] = shown[0].split(' ');
    if (first === second) newest = Number(first);
    lags.push(atMs - (sentAtMs[newest] ?? atMs));
    sizes.push(residentBytes());
  }
  clearInterval(sender);
  await sleep(100);
  const [last] = (await look()).shown;
  stop();
  command.kill();
  return {
    messages: sentAtMs.length,
    'behind (median, p99, max)': `${[0.5, 0.99, 1].map((share) => percentile(lags, share)).join(', ')} ms`,
    'last value shown': last.startsWith(`${sentAtMs.length - 1} `),
    'resident at 20, 40, 60 s': [1, 2, 3]
      .map((third) => megabytes(sizes[Math.floor((sizes.length * third) / 3) - 1]))
      .join(', '),
    peak: megabytes(Math.max(...sizes)),
  };
}

async function fanOut(displays) {
  const { look, stop } = await startServers(displays);
  const startMs = Date.now();
  publish('charlcd/all/alert', 'Everyone');
  let showing = 0;
  while (showing < displays && Date.now() - startMs < 5000) {
    await sleep(5);
    showing = (await look()).shown.filter((row) => row === 'Everyone').length;
  }
  stop();
  return { displays, 'showing the alert': showing, after: `${Date.now() - startMs} ms` };
}

report(`${FLOOD.perSecond} messages a second for ${FLOOD.seconds} s, 16x2 at 100 kHz`, [
  await flood(),
]);
report('One broker, one alert', [await fanOut(50)]);
listener.close();
broker.close();
