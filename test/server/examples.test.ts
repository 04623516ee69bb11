// Each example, against a server that answers as its product does.
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { eventually, ROOT } from '../support/processes.js';
import { serve } from '../support/server.js';
import { startSite } from '../support/site.js';

const example = (name, site) =>
  readFileSync(`${ROOT}/examples/${name}.yaml`, 'utf8').replace(/https?:\/\/[^/]+/, site);

function setClock(time) {
  vi.useFakeTimers({ now: time, toFake: ['Date'] });
  onTestFinished(() => vi.useRealTimers());
}

it('a printer shows when it will be done', async () => {
  setClock(new Date(2026, 0, 2, 14, 0));
  const site = await startSite(({ url, headers }, response) => {
    if (url !== '/api/job' || headers['x-api-key'] !== 'YOUR-KEY')
      return response.writeHead(403).end();
    const progress = { completion: 22.98, filepos: 337942, printTime: 276, printTimeLeft: 5400 };
    response.end(
      JSON.stringify({ job: { file: { name: 'a.gcode' } }, progress, state: 'Printing' }),
    );
  });
  const { rows } = await serve(example('printer', site));
  await eventually(() =>
    expect(rows()).toEqual([expect.stringMatching(/ 22%$/), 'Done 15:30    1h']),
  );
});

it('departures count down, and go when they have left', async () => {
  setClock(new Date('2026-01-02T08:00:30+01:00'));
  const journey = (number, to, time) => ({
    number,
    to,
    stop: { departure: `2026-01-02T${time}:00+0100` },
  });
  const stationboard = [
    journey('3', 'Gone', '08:00'),
    journey('9', 'Wabern', '08:04'),
    journey('12', 'Zentrum Paul Klee', '08:11'),
  ];
  const site = await startSite((_, response) => response.end(JSON.stringify({ stationboard })));
  const { rows } = await serve(example('departures', site));
  await eventually(() => expect(rows()).toEqual(['9 Wabern      3m', '12 Zentrum P 10m']));
  vi.setSystemTime(new Date('2026-01-02T08:12:00+01:00'));
  await eventually(() => expect(rows()).toEqual(['No departures', '']));
});

it('Pi-hole never runs out of sessions, even when a question fails', async () => {
  const sessions = new Set();
  let logins = 0;
  const site = await startSite(({ method, url, headers }, response, body) => {
    const sid = headers['x-ftl-sid'];
    if (method === 'POST' && url === '/api/auth') {
      if (JSON.parse(body).password !== 'pw') return response.writeHead(401).end();
      if (sessions.size >= 2) return response.writeHead(429).end();
      const session = {
        valid: true,
        totp: false,
        sid: `v+/${++logins}=`,
        csrf: 'x',
        validity: 300,
      };
      sessions.add(session.sid);
      return response.end(JSON.stringify({ session }, null, logins % 2 ? '\t' : ''));
    }
    if (!sessions.has(sid)) return response.writeHead(401).end();
    if (method === 'DELETE') return response.writeHead(sessions.delete(sid) && 204).end();
    if (logins < 4) return response.writeHead(500).end();
    response.end(
      JSON.stringify({ queries: { total: logins, blocked: 1465, percent_blocked: 19.54 } }),
    );
  });
  const { rows, path } = await serve(example('pi-hole', site).replace('30s', '20ms'));
  writeFileSync(`${dirname(path)}/pi-hole-login.json`, '{"password": "pw"}');
  await eventually(() =>
    expect(rows()).toEqual([expect.stringMatching(/^Queries +\d\d/), 'Blocked 20% 1465']),
  );
});
