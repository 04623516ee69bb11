// SESSIONS=5000 runs more of them.
import { expect, it, onTestFinished, vi } from 'vitest';
import { dial, serveLcdproc } from '../support/lcdproc.js';
import { excusesFor } from './differences.js';
import { startLcdd } from './lcdd.js';
import { sessionOf } from './sessions.js';

const COUNT = Number(process.env.SESSIONS ?? 300);
const LANES = 8;

/** Each line's replies, by their first words, and then the picture. */
async function run(server, lines) {
  const { ask, socket, closed } = await dial(server.port, '');
  const said = await ask(lines.join('\nnoop\n'), 'latin1');
  const replies = said
    .map((reply) => reply.split(' ')[0])
    .join(' ')
    .split(/ ?noop ?/);
  const { removals, blur } = excusesFor(lines, replies);
  if (removals.length > 0) await ask(removals.join('\n'));
  await server.settle();
  const picture = blur(server.rows());
  socket.end();
  await closed();
  return { replies, picture };
}

it(`${COUNT} sessions give the replies and the picture that LCDd gives`, async () => {
  // A title that is too long then stays at its start.
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => vi.useRealTimers());
  const differences = [];
  let crashes = 0;
  async function lane(first) {
    const own = await serveLcdproc('lcdproc: 0\nscreens: [""]');
    own.settle = () => own.server.command('text', '');
    let real = await startLcdd();
    for (let seed = first; seed < COUNT; seed += LANES) {
      const lines = sessionOf(seed);
      const [ours, theirs] = await Promise.all([
        run(own, lines),
        real.unlessItCrashes(run(real, lines)),
      ]);
      // LCDd can crash on a frame from which a widget was deleted.
      if (!theirs) {
        crashes++;
        real = await startLcdd();
      } else if (JSON.stringify(ours) !== JSON.stringify(theirs))
        differences.push({
          seed,
          lines,
          ours,
          theirs,
        });
    }
  }
  await Promise.all(Array.from({ length: LANES }, (_, first) => lane(first)));
  expect(differences).toEqual([]);
  expect(crashes).toBeLessThan(COUNT / 50);
});
