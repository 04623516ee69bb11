import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { ROOT, runCli, scratchFile } from '../support/processes.js';
import { configOf } from '../support/server.js';

describe('a wrong config is refused with its line, key and a suggestion', () => {
  it.each([
    ['id: a\nscreen: []', /:2: screen is not a section. Did you mean "screens"/],
    ['screens:\n  - rows: [a]\n    durration: 5', /:3: screens\[0\].durration .*"duration"/],
    ['screens:\n  - rows: [a]\n    duration: soon', /:3: screens\[0\].duration .*30s/],
    ['screens:\n  - rows: [a, b, c]', /:2: screens\[0\].rows has 3 entries.*display.size/],
    [
      'values: { temp: t }\nscreens:\n  - rows:\n    - a\n    - "{{ tmp }}"',
      /:5: .*rows\[1\] uses "tmp".*"temp"/,
    ],
    ['screens:\n  - "{{ time | rond }}"', /:2: screens\[0\].rows\[0\] .*"round"/],
    ['screens:\n  - rows:\n    - {{ time }}', /:3: text that starts with \{\{ needs quotes/],
    ['screens:\n  - rows: [a]\n    when: lod > 1', /:3: screens\[0\].when .*"load"/],
    ['screens:\n  - rows: [a]\n    when: load > 1 && load < 2', /:3: .*"and" or "or"/],
    ['values: { t: t }\nscreens: ["{{ history.t }}"]', /:2: .*Set values.t.history/],
    ['values: { t: t }\nscreens: ["{{ t.celsius }}"]', /:2: .*Set values.t.json/],
    ['values:\n  time: a/b', /:2: values.time cannot be/],
    ['values:\n  a:\n    topik: x', /:3: values.a.topik .*"topic"/],
    ['values:\n  a: x/#/y', /:2: values.a.topic is not valid/],
    ['mqtt:\n  url: http://broker', /:2: mqtt.url .*mqtt:\/\/host/],
    ['mqtt:\n  url: mqtts://broker\n  ca: absent.pem', /:3: mqtt.ca cannot be read/],
    ['http:\n  port: 80\n  host: 0.0.0.0', /:3: http.host .*needs a token/],
    ['backlight:\n  quietHours: 22-7', /:2: backlight.quietHours .*22:00-07:00/],
    ['version: 2', /:1: version must be 1/],
    ['id: all', /:1: id is not valid/],
    ['id: a\n\tmqtt: b', /:\d: this is not valid YAML/],
    ['- a', /:1: the file must have sections/],
  ])('%j', async (yaml, pattern) => {
    await expect(configOf(yaml)).rejects.toThrow(new RegExp(`config.yaml${pattern.source}`));
  });

  it.each([
    ['display:\n  i2c:\n    address: 27', /:3: display.i2c.address is 27.*0x27/],
    ['display:\n  size: 16x2\n  sise: 1', /:3: display.sise .*"size"/],
    [
      'display:\n  gpio:\n    rs: 37\n    e: 2\n    data: [3, 4, 5, 6]',
      /:3: display.gpio.rs .*BCM 26/,
    ],
  ])('%j, by every command', async (yaml, pattern) => {
    for (const command of [
      ['serve', '--check'],
      ['print', 'x'],
    ]) {
      const { status, stderr } = await runCli([...command, '--config', scratchFile(yaml)]);
      expect([status, stderr]).toEqual([2, expect.stringMatching(pattern)]);
    }
  });

  it('a flag is blamed by its own name', async () => {
    await expect(configOf('', { port: 'http' })).rejects.toThrow(/^--port is not valid/);
  });

  it.each([
    'mqtt:\n  password: "hunter2\n  url: x',
    'mqtt: ftp://me:hunter2@host',
    'mqtt:\n  url: x\n  password: *hunter2',
  ])('without quoting a password', async (yaml) => {
    const error = await configOf(yaml).catch((thrown) => thrown);
    expect(error.message).toMatch(/config.yaml:\d/);
    expect(error.message).not.toContain('hunter2');
  });
});

it.each([
  "{% include '/etc/passwd' %}",
  "{% render 'package.json' %}",
  "{% layout 'x' %}",
  '{% for i in (1..999999999) %}{% endfor %}',
  '{% for i in (1..9999) %}{% for j in (1..9999) %}{% endfor %}{% endfor %}',
])('a template cannot be %s', async (template) => {
  await expect(configOf(`screens: [${JSON.stringify(template)}]`)).rejects.toThrow(
    'is not a valid template',
  );
});

describe('format 1', () => {
  const text = readFileSync(`${ROOT}/test/fixtures/config-v1.yaml`, 'utf8');
  const windows = `\ufeff${text.replaceAll('\n', '\r\n')}`;
  const plain = async (content) => JSON.parse(JSON.stringify(await configOf(content)));

  it('opens whole', async () => {
    expect(await plain(text)).toMatchObject({
      id: 'kitchen',
      mqtt: { url: 'mqtt://localhost' },
      http: { port: 8080, host: '127.0.0.1' },
      values: {
        temperature: {
          topic: 'zigbee2mqtt/kitchen',
          json: 'temperature',
          maxAge: 1_800_000,
          history: 16,
        },
        washer: { topic: 'home/washer/watts' },
      },
      screens: [{ durationMs: 10_000 }, { rows: [{ align: 'center' }] }, { durationMs: 5000 }],
      backlight: { quietHours: { from: 1350, to: 390 } },
      shutdown: { rows: ['Stopped'], backlight: false },
    });
  });

  it.each([
    ['with a BOM and CRLF', windows],
    ['as UTF-16', Buffer.from(windows, 'utf16le')],
    ['as Latin-1', Buffer.from(text, 'latin1')],
    [
      'loosely',
      text
        .replace('8080', '"8080"')
        .replace('center', 'Centre')
        .replace('10s', '10')
        .replace('false', 'off'),
    ],
  ])('means the same saved %s', async (_, content) => {
    expect(await plain(content)).toEqual(await plain(text));
  });

  it('keeps numbers as they were typed', async () => {
    expect((await configOf('mqtt: { url: x, password: 007 }')).mqtt.password).toBe('007');
  });

  it('passes --check, as the example does', async () => {
    for (const path of ['test/fixtures/config-v1.yaml', 'examples/charlcd.yaml']) {
      expect(await runCli(['serve', '--check'], '', { CHARLCD_CONFIG: path })).toMatchObject({
        status: 0,
        stdout: `${path} is valid.\n`,
      });
    }
  });
});
