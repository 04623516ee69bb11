import { setImmediate as settled } from 'node:timers/promises';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { openLcd } from '../../src/index.js';
import { Director } from '../../src/server/director.js';
import { Output } from '../../src/server/output.js';
import { parseAlert, parseMessage } from '../../src/server/payloads.js';
import { emulate, rowsOf } from '../support/bench.js';
import { configOf } from '../support/server.js';

beforeEach(() => {
  vi.useFakeTimers({
    now: new Date(2026, 0, 2, 21, 59, 0),
    toFake: ['setTimeout', 'clearTimeout', 'Date', 'performance'],
  });
  return () => vi.useRealTimers();
});

async function direct(yaml) {
  const emulator = emulate();
  const output = new Output(() => openLcd({ emulator }), vi.fn());
  const director = new Director(output, 2, vi.fn());
  const config = await configOf(yaml);
  await output.start();
  await director.configure(config);
  onTestFinished(() => director.stop(config.shutdown));
  return {
    director,
    emulator,
    rows: () => rowsOf(emulator),
    receive(topic, payload, isRetained = false) {
      director.receiveValue(topic, payload, isRetained);
      return director.redraw();
    },
    async wait(seconds) {
      for (let step = 0; step < seconds * 2; step++) {
        vi.advanceTimersByTime(500);
        await settled();
        await settled();
      }
    },
  };
}

describe('values', () => {
  const yaml = `
values:
  temp: { topic: home/+/climate, json: 'sensors[0].t', maxAge: 10s, history: 4 }
  note: note
screens:
  - - '{{ temp | round: 1 }} {{ history.temp | sparkline }} {{ temp | bar: 2, 40 }}'
    - '{{ note }}|{{ temp | plus: 1 | default: "none" }}'`;
  const reading = (t) => JSON.stringify({ sensors: [{ t }] });

  it('show as -- before the first message and after their age, whatever the filters', async () => {
    const { rows, receive, wait } = await direct(yaml);
    expect(rows()).toEqual(['-- -- --', '--|none']);
    await receive('home/hall/climate', reading(10));
    await receive('home/hall/climate', reading(20));
    await wait(9);
    expect(rows()).toEqual(['20 ▁█ █', '--|21']);
    await wait(2);
    expect(rows()).toEqual(['-- -- --', '--|none']);
  });

  it('are not made fresh by a retained message, or by one about something else', async () => {
    const { rows, receive, wait } = await direct(yaml);
    await receive('home/hall/climate', reading(20), true);
    await receive('note', 'kept', true);
    expect(rows()[1]).toBe('kept|none');
    await receive('home/hall/climate', reading(20));
    await wait(6);
    await receive('home/hall/climate', '{"battery": 90}');
    expect(rows()[1]).toBe('kept|21');
    await wait(6);
    expect(rows()[1]).toBe('kept|none');
  });

  it.each([
    ['21.50', '21.50'],
    ['{{ time }}', '{{ time }}'],
    ['two\nlines', 'two lines'],
    ['unavailable', '--'],
  ])('show the payload %j as %s', async (payload, shown) => {
    const { rows, receive } = await direct(yaml);
    await receive('note', payload);
    expect(rows()[1]).toBe(`${shown}|none`);
  });

  it.each(['12,5', '800 W', '{"t": 1}'])('do not let a filter turn %s into 0', async (payload) => {
    const { rows, receive } = await direct('values: { w: w }\nscreens: ["{{ w | round }}"]');
    await receive('w', payload);
    expect(rows()[0]).toBe('--');
  });

  it('include the clock and the machine', async () => {
    const { rows, wait } = await direct(
      `screens: [['{{ date }} {{ time }}', '{{ now | date: "%S" }} {{ load }} {{ memory }}']]`,
    );
    await wait(61);
    expect(rows()).toEqual(['2026-01-02 22:00', expect.stringMatching(/^01 \d+\.\d\d \d+$/)]);
  });
});

it('screens rotate, and one with a condition takes part only while it holds', async () => {
  const { rows, receive, wait } = await direct(`
values: { watts: w }
screens:
  - { rows: A, duration: 2s }
  - { rows: B, duration: 1s, when: watts > 5 }
  - { rows: C, duration: 1s, align: right }`);
  const seen = [];
  for (let second = 0; second < 8; second++) {
    if (second === 3) await receive('w', '100');
    seen.push(rows()[0].trim());
    await wait(1);
  }
  expect(seen.join('')).toBe('AACAABCA');
});

it('an alert covers pushed text and lights the backlight, then restores both', async () => {
  const { director, emulator, rows, wait } = await direct('screens: [Home]');
  await director.push(parseMessage('Pushed text that wraps'));
  await director.setBacklight(false);
  await director.alert(parseAlert('{"text": ["Door", "open"], "seconds": 2}'));
  await director.alert(parseAlert('Second'));
  expect([rows(), emulator.backlight]).toEqual([['Door', 'open'], true]);
  await wait(3);
  expect(rows()).toEqual(['Second', '']);
  await wait(10);
  expect([rows(), emulator.backlight]).toEqual([['Pushed text that', 'wraps'], false]);
  await director.push(parseMessage(''));
  expect(rows()).toEqual(['Home', '']);
});

describe('the backlight', () => {
  it('goes off when idle, and pushed text wakes it', async () => {
    const { director, emulator, wait } = await direct('backlight: { idleTimeout: 5s }');
    await wait(4);
    expect(emulator.backlight).toBe(true);
    await wait(2);
    expect(emulator.backlight).toBe(false);
    await director.pushRow('1', 'Hi');
    expect(emulator.backlight).toBe(true);
  });

  it('is off in quiet hours, unless it is switched on in them', async () => {
    const { director, emulator, wait } = await direct('backlight: { quietHours: 22:00-07:00 }');
    await director.setBacklight(true);
    await wait(61);
    expect(emulator.backlight).toBe(false);
    await director.setBacklight(true);
    expect(emulator.backlight).toBe(true);
  });
});
