// Against Debian's lcdproc package: its clients, and its server with the text driver.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { dial, serveLcdproc } from '../support/lcdproc.js';
import { eventually, ROOT, scratch, scratchFile } from '../support/processes.js';
import { start, startLcdd } from './lcdd.js';

async function listen(onSocket) {
  const server = createServer(onSocket).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  return server;
}

const SCRIPTS = {
  'before hello': 'screen_add early; nonsense; noop; hello again;    ',
  session: `hello; noop; test_func a "b c" {d e} f\\ g; client_set -name t; client_set name t; client_set -name a b
    client_set -colour x; client_add_key F1 F2; client_add_key -exclusively Up; client_add_key; client_del_key F1 Never
    backlight off; backlight bogus; backlight; output on; output 0x10; output x; sleep 99; "open`,
  screens: `hello; screen_add s; screen_add s; screen_add; screen_set; screen_set s; screen_set no -name x
    screen_set s -name N -priority foreground -heartbeat off; screen_set s -priority urgent; screen_set s -priority 64
    screen_set s -backlight bogus; screen_set s -bogus 1; screen_set s -duration; screen_set s -wid 20 -hgt 4
    screen_set s -cursor_x 99; screen_set s -cursor on -cursor_x 1 -cursor_y 1; screen_set s priority info timeout 800
    screen_del s; screen_del s; screen_del`,
  widgets: `hello; screen_add s; widget_add s a string; widget_add s a string; widget_add no a string; widget_add s b bogus
    widget_add s f frame; widget_add s in string -in f; widget_add s out string -in no; widget_add s h hbar
    widget_add s i icon; widget_add s c scroller; widget_add s n num; widget_add s t title; widget_add s
    widget_set s a 1 2 "a \\"b\\""; widget_set s a 1 2 two words; widget_set s a -1 2 x; widget_set s no 1 1 x
    widget_set s h 1 3 37; widget_set s h x 3 37; widget_set s h 1 3; widget_set s i 1 1 PLAY; widget_set s i 1 1 NOPE
    widget_set s c 1 4 20 4 h 2 x; widget_set s c 1 4 20 4 x 2 x; widget_set s n 1 11; widget_set s n x 1; widget_set s t a b
    widget_set s f 1 1 20 4 20 8 v 8; widget_set s f 1 1 20 4 20 8 x 8; widget_del s h; widget_del s h; widget_del no h`,
  menus: `hello; menu_add_item "" a action Go; client_set -name Demo; menu_add_item "" a action Go
    menu_add_item "" a action Go; menu_add_item "" x bogus X; menu_add_item no x action X
    menu_add_item "" c checkbox C -value off -allow_gray true; menu_add_item "" r ring R -strings "a\\tb"
    menu_add_item "" s slider S -minvalue 0 -maxvalue 10 -value 5; menu_add_item "" n numeric N -value 7
    menu_add_item "" w alpha W -value AB -maxlength 4; menu_add_item "" p ip P -value 10.0.0.1; menu_add_item "" m menu M
    menu_add_item m q action Q -menu_result quit; menu_set_item "" a -bogus 1; menu_set_item "" a -value 1
    menu_set_item "" c -value maybe; menu_set_item "" no -text x; menu_set_main ""; menu_goto m; menu_goto no
    menu_del_item "" a; menu_del_item "" a; menu_set_main _main_`,
};

it.each(Object.entries(SCRIPTS))('replies as LCDd does: %s', async (_, script) => {
  const transcripts = [];
  for (const { port } of [await serveLcdproc(), await startLcdd()]) {
    const { ask } = await dial(port, '');
    const transcript = [];
    for (const line of script.split(/; |\n +/)) {
      const kinds = (await ask(line)).map((reply) => reply.split(' ')[0]);
      transcript.push(`${line} => ${kinds.join(' ')}`);
    }
    transcripts.push(transcript);
  }
  expect(transcripts[0]).toEqual(transcripts[1]);
});

describe('the real client', () => {
  /** Passes a client's traffic on, and keeps what the server says. */
  async function tapped() {
    const bench = { ...(await serveLcdproc()), said: '' };
    const tap = await listen((client) => {
      const server = connect(bench.port, '127.0.0.1').on('data', (bytes) => (bench.said += bytes));
      for (const socket of [client, server]) socket.on('error', () => undefined);
      client.pipe(server).pipe(client);
    });
    return Object.assign(bench, { tapPort: tap.address().port });
  }

  it.each([
    ['C', /CPU.*\n.*Usr/],
    ['M', /MEM|SWAP/],
    ['L', /LOAD/],
    ['T', /\d\d:\d\d|Up/],
    ['D', /DISKS/],
    ['K', /[▀▄█]/],
    ['G', /CPU/],
  ])('lcdproc shows its screen %s', async (screen, pattern) => {
    const bench = await tapped();
    start(
      'lcdproc',
      '-f',
      '-c',
      '/dev/null',
      '-s',
      '127.0.0.1',
      '-p',
      bench.tapPort,
      ...'!C !M !L !T'.split(' '),
      screen,
    );
    await eventually(() => expect(bench.rows().join('\n')).toMatch(pattern));
    expect([bench.said.match(/huh.*/g), bench.emulator.violations]).toEqual([null, []]);
  });

  it('lcdexec runs a command from its menu', async () => {
    const [bench, folder] = [await tapped(), scratch()];
    const config = scratchFile(
      `[MainMenu]\nEntry=Touch\n[Touch]\nDisplayName="Touch it"\nExec="touch ${folder}/ran"\n`,
    );
    start('lcdexec', '-f', '-c', config, '-a', '127.0.0.1', '-p', bench.tapPort);
    await eventually(() => {
      bench.emulator.press('enter');
      expect(existsSync(`${folder}/ran`)).toBe(true);
    });
    expect(bench.said).not.toContain('huh?');
  });
});

describe('a client from PyPI', () => {
  const folder = `${ROOT}/node_modules/.cache/lcdproc-clients`;
  beforeAll(() => {
    const wanted = ['mpdlcd==0.5.2', 'pylcddc==0.4.0', 'setuptools<80'];
    if (!existsSync(folder))
      execFileSync('python3', ['-m', 'pip', 'install', '--quiet', '--target', folder, ...wanted]);
  });
  const python = (script, ...args) =>
    start('env', `PYTHONPATH=${folder}`, 'python3', '-c', script, ...args);

  it('pylcddc shows its widgets', async () => {
    const { port, rows } = await serveLcdproc();
    const script = `
import sys, time
from pylcddc import client, screen, widgets
c = client.Client('127.0.0.1', int(sys.argv[1]))
shown = [widgets.Title('t', 'Python'), widgets.String('s', 1, 2, 'Hello'), widgets.HorizontalBar('b', 1, 3, 20)]
c.add_screen(screen.Screen('main', shown))
time.sleep(60)`;
    python(script, port);
    await eventually(() =>
      expect(rows()).toEqual([expect.stringContaining(' Python '), 'Hello', '████', '']),
    );
  });

  it('mpdlcd shows what is playing', async () => {
    const { port, rows } = await serveLcdproc();
    const ANSWERS = {
      status: 'state: play\ntime: 65:200\nsongid: 1\n',
      currentsong: 'Id: 1\nArtist: Miles Davis\nTitle: So What\nAlbum: Kind of Blue\nTime: 200\n',
    };
    const mpd = await listen((socket) => {
      socket.on('error', () => undefined).write('OK MPD 0.23.5\n');
      socket.on('data', (line) => socket.write(`${ANSWERS[String(line).trim()] ?? ''}OK\n`));
    });
    python(
      'import sys; from mpdlcd import cli; cli.main(sys.argv[1:])',
      '--lcdproc',
      `127.0.0.1:${port}`,
      '--mpd',
      `127.0.0.1:${mpd.address().port}`,
      '--no-syslog',
      '--config=',
    );
    await eventually(() => expect(rows().join('|')).toMatch(/Miles Davis.*So What/));
  });
});
