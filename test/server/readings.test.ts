import { describe, expect, it } from 'vitest';
import { direct } from '../support/director.js';
import { runCli, scratchFile } from '../support/processes.js';

/** Shows a template of the values a and b, after these payloads. */
async function shown(template, payloads, binding = '') {
  const values = `values: { a: { topic: a, ${binding} }, b: b }`;
  const { receive, rows } = await direct(`${values}\nscreens: [${JSON.stringify(template)}]`, 40);
  for (const [topic, payload] of [payloads].flat().flatMap(Object.entries))
    await receive(topic, payload);
  return rows()[0];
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
    await receive('home/hall/climate', reading(20), 'retained');
    await receive('note', 'kept', 'retained');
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

describe('a condition means the same in when and in if', () => {
  it.each([
    ['a > b', { a: '9.0', b: '21.0' }, false],
    ['a < b', { a: '9.0', b: '21.0' }, true],
    ['a != 0', { a: '0.0' }, false],
    ['a == 21', { a: '21.00' }, true],
    ...['off', 'OFF', '0', '0.0', 'False', 'no', 'closed', 'nan'].map((a) => ['a', { a }, false]),
    ...['on', '1', 'True', 'playing', '-3'].map((a) => ['a', { a }, true]),
    ['a', {}, false],
    ['not a', { a: 'off' }, true],
    ["a == '--'", {}, true],
    ["a == '--'", { a: '1' }, false],
    ['a == nil', {}, true],
    ["a != 'closed'", {}, true],
    ["a == 'on'", { a: 'ON' }, true],
    ['a == true', { a: 'on' }, true],
    ['(a and b) or a == 0', { a: '0', b: 'off' }, true],
    ['a and (b or a == 0)', { a: '0', b: 'on' }, false],
    ['a < 3 or b', { b: 'on' }, true],
    ['not (a < 3)', {}, false],
    ['a >= 0', { a: '800 W' }, false],
    ["a contains 'ain'", { a: 'rainy' }, true],
    ["time > '21:30'", {}, true],
  ])('%s with %j is %s', async (condition, payloads, holds) => {
    const screen = `{ when: ${JSON.stringify(condition)}, rows: [yes] }`;
    const { receive, rows } = await direct(`values: { a: a, b: b }\nscreens: [${screen}]`);
    for (const [topic, payload] of Object.entries(payloads)) await receive(topic, payload);
    expect(rows()[0] === 'yes').toBe(holds);
    expect((await shown(`{% if ${condition} %}yes{% endif %}`, payloads)) === 'yes').toBe(holds);
  });
});

it.each([
  ['{{ a }} {{ b }}', { a: '9.0', b: '21.50' }, '9.0 21.50'],
  ['{{ a | fixed: 2 }} {{ b | fixed: 2 }}', { a: '4.10', b: '4.001' }, '4.10 4.00'],
  ['{{ a | fixed: 2 }} {{ b | fixed: 1 }}', { a: '1.005', b: '-0.04' }, '1.01 0.0'],
  ['[{{ a | pad: 5 }}] [{{ b | pad: 3 }}] {{ a | pad: 3, 0 }}', { a: '42' }, '[   42] [ --] 042'],
  ['{{ a | duration }} {{ b | duration }}', { a: '3900', b: '65' }, '1:05:00 1:05'],
  ['{{ a | duration }} {{ b | duration }}', { a: '90000' }, '1d 1:00:00 --'],
  [
    '{{ a | float }} {{ a | int }} {{ b | upper }} {{ b | lower }}',
    { a: '2.70', b: 'On' },
    '2.7 2 ON on',
  ],
  ["{{ a | append: '°C' }} {{ a | divided_by: 0 }}", { b: '1' }, '--°C --'],
  ...['nan', 'NaN', 'None', 'null', 'inf', '-inf', 'unknown'].map((a) => [
    '{{ a }}°C {% if a < 3 %}FROST{% else %}OK{% endif %}{% unless a < 3 %}OK{% endunless %}',
    { a },
    '--°C --',
  ]),
  ["{% if a < 3 %}FROST{% elsif a == '--' %}none{% else %}OK{% endif %}", {}, 'none'],
  ['{% if a %}open{% else %}shut{% endif %}', {}, 'shut'],
  ['{% case a %}{% when 1 %}one{% endcase %}', { a: '1' }, 'one'],
])('%s with %j shows %s', async (template, payloads, expected) => {
  expect(await shown(template, payloads)).toBe(expected);
});

describe('JSON', () => {
  const tasmota = '{"Time":"2026-01-02T10:00:00","SDS0X1":{"PM2.5":4.10,"PM10":7},"t":-3}';
  it.each([
    ['SDS0X1.PM2.5', tasmota, '4.10'],
    ["SDS0X1['PM2.5']", tasmota, '4.10'],
    ['$.t', tasmota, '-3'],
    ['value_json.t', tasmota, '-3'],
    ['{{ value_json.t }}', tasmota, '-3'],
    ['SDS0X1', tasmota, '{"PM2.5":"4.10","PM10":7}'],
    ['rssi', '{"rssi":-71,"t":nan}', '-71'],
    ['t', '{"rssi":-71,"t":nan}', 'none'],
    ['t', '{"t":"1e3 \\"nan\\""}', '1e3 "nan"'],
    ['contact', '{"contact":false}', 'false'],
    ['constructor', '{}', 'none'],
  ])('%s in %s is %s', async (path, a, expected) => {
    expect(await shown("{{ a | default: 'none' }}", { a }, `json: ${JSON.stringify(path)}`)).toBe(
      expected,
    );
  });

  it('strings compare as numbers, and a field that is absent is missing', async () => {
    const a = '{"in":"9.0","out":"21.0"}';
    expect(await shown('{% if a.in < a.out %}less{% endif %} {{ a.gone }}', { a }, 'json: $')).toBe(
      'less --',
    );
  });

  it('where tells the sensors on one topic apart', async () => {
    const events = ['{"channel":1,"t":5}', '{"channel":"2","t":20}', 'noise'].map((a) => ({ a }));
    expect(await shown('{{ a }}', events, 'json: t, where: { channel: 1 }')).toBe('5');
  });
});

it('a value of the config hides a built-in one that came later', async () => {
  const { receive, rows } = await direct(
    "values: { disk: d }\nscreens: [['{{ disk }}', '{{ uptime }}']]",
  );
  await receive('d', 'mine');
  expect(rows()).toEqual(['mine', expect.stringMatching(/^\d+$/)]);
});

describe('times, at 21:59 on 2 January 2026', () => {
  const fiveMinutesAgo = new Date(2026, 0, 2, 21, 54);
  const ms = fiveMinutesAgo.getTime();

  it.each([
    ["{{ now | plus: 5400 | date: '%H:%M' }} {{ a | plus: now | date: '%M' }}", '60', '23:29 00'],
    ...[
      fiveMinutesAgo.toISOString(),
      ms / 1000,
      ms,
      '21:54',
      '2026-01-02 21:54:00',
      fiveMinutesAgo.toUTCString(),
    ].map((a) => [
      "{{ now | minus: a | duration }} {{ a | date: '%H:%M' }} {% if now > a %}past{% endif %}",
      String(a),
      '5:00 21:54 past',
    ]),
    ["{{ a | date: '%d %H:%M' }} {{ a }}", '07:30:00', '02 07:30 07:30:00'],
    ...['Error 5', '05.12.2026', '05/12/2026', '2026-02-30', '0001-01-01T00:00:00Z'].map((a) => [
      "{{ a | date: '%d' }} {{ a | date_to_string }} {{ now | minus: a }}",
      a,
      '-- -- --',
    ]),
    ["{{ a | date: '%d' }}", '12/25/2026', '25'],
    ['{% if time > a %}later{% endif %}', '3:00', 'later'],
    ["{% if a == '7:30' %}same{% endif %}", '07:30:00', 'same'],
    [
      "{{ 300 | duration: 'short' }} {{ 7300 | duration: 'short' }} {{ a | duration: 'short' }}",
      '260000',
      '5m 2h 3d',
    ],
    ['{{ now | plus: now }} {{ now | duration }} {{ 5 | minus: now }}', '', '-- -- --'],
    // These worked on plain numbers, and give what they gave.
    ["{{ now | date: '%s' | minus: a }}", String(ms / 1000), '300'],
    ['{{ now | divided_by: 1000 | minus: a }}', String(ms / 1000), '300'],
    ['{{ now | minus: a | divided_by: 60000 }}', String(ms), '5'],
    ["{{ now | plus: 60000 | divided_by: 1000 | date: '%H:%M' }}", '', '22:00'],
    ['{{ now | minus: a | divided_by: 60 }}', String(ms), '5'],
  ])('%s with %j shows %s', async (template, a, expected) => {
    expect(await shown(template, { a })).toBe(expected);
  });

  it.each([
    [{ TZ: 'America/New_York' }, "{{ '2026-12-25' | date: '%d' }}", '25'],
    [{ TZ: 'Europe/Berlin' }, "{{ '2026-12-25' | date: '%d', 'UTC' }}", '25'],
    [
      { TZ: 'Europe/Berlin' },
      "{{ '2026-03-29T02:30:00Z' | date: '%d %H:%M %z', 'UTC' }}",
      '29 02:30 +0000',
    ],
    [
      { TZ: 'Europe/Berlin' },
      "{{ '2026-10-25T01:10:00Z' | date: '%a %H:%M', 'America/St_Johns' }}",
      'Sat 22:40',
    ],
    [{ LC_ALL: '', LC_TIME: 'de_DE', LANG: 'C' }, "{{ '2026-12-25' | date: '%A' }}", 'Freitag'],
  ])('under %j, %s is %s', async (env, template, expected) => {
    const config = scratchFile(`screens: [${JSON.stringify(template)}]`);
    expect((await runCli(['serve', '--check', '--config', config], '', env)).screen[0]).toBe(
      expected,
    );
  });
});

describe('the rules hold in every tag and filter', () => {
  const list = '[{"n":"a","t":21.50,"on":"off"},{"n":"b","t":9.0,"on":"ON"},{"n":"c","t":null}]';
  it.each([
    ['{% case a[0].t %}{% when 21.5 %}same{% else %}other{% endcase %}', 'same'],
    ["{{ a | where: 't', 21.5 | map: 'n' }} {{ a | reject: 't', 9 | map: 'n' }}", 'a ac'],
    ["{{ a | where: 'on' | map: 'n' }} {{ a | where_exp: 'x', 'x.on' | size }}", 'b 1'],
    ["{{ a | find_index: 't', 9 }} {{ a | has_exp: 'x', 'x.t > 30' }}", '1 false'],
    ["{{ a | sort: 't' | map: 'n' }} {{ a | map: 't' | join: ',' }}", 'bac 21.50,9.0,--'],
    ["{{ a | sum: 't' }} {{ a | map: 't' | compact | sum }}", '-- 30.5'],
    ['{% for x in b %}{{ x }}{% else %}No alarms{% endfor %} {% echo b %}', '-- --'],
    [
      "{% assign none = a | where: 'n', 'z' %}{% for x in none %}{% else %}No alarms{% endfor %}",
      'No alarms',
    ],
    [
      "{{ 21.5 | minus: 21.4 }} {{ '0.1,0.2,230.4' | split: ',' | sum }} {{ 1.1 | times: 3 }}",
      '0.1 230.7 3.3',
    ],
    ["{{ -5 | pad: 4, '0' }} [{{ -5 | pad: 4 }}] [{{ '½' | pad: 4 }}]", '-005 [  -5] [ 1/2]'],
  ])('%s shows %s', async (template, expected) => {
    expect(await shown(template, { a: list }, 'json: $')).toBe(expected);
  });
});

it.each([
  ['json: tx, where: { name: eth0 }', '[{"name":"lo","tx":1},{"name":"eth0","tx":2}]', '2'],
  [
    'json: net.tx, where: { name: eth0 }',
    '{"net":[{"name":"lo","tx":1},{"name":"eth0","tx":2}]}',
    '2',
  ],
  ['field: album', 'albumartist=No\nalbum=Harbour FM\n', 'Harbour FM'],
  ['field: battery.charge', 'battery.charge.low: 10\r\nbattery.charge: 100\r\n', '100'],
  ['field: NAME', 'NAME="Debian"', 'Debian'],
  ['field: gone', 'a=1', '--'],
  ['lines: true', '9 Wabern\n\n12 Holligen\n', '9 Wabern|12 Holligen'],
])('%s in %j is %s', async (binding, a, expected) => {
  expect(await shown("{{ a | join: '|' }}", { a }, binding)).toBe(expected);
});
