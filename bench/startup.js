import { execFileSync } from 'node:child_process';
import { megabytes, percentile, report } from './tools.js';

const RUNS = 31;
const COMMANDS = {
  'node -e 0': ['-e', '0'],
  'print Hello World': ['../bin/charlcd.js', 'print', 'Hello', 'World', '--emulator'],
  'print Łódź 21.5°C': ['../bin/charlcd.js', 'print', 'Łódź', '21.5°C', '--emulator'],
};

const samples = Object.keys(COMMANDS).map(() => ({ ms: [], bytes: [] }));
// In turns, so that a slow spell on the machine hits every command alike.
for (let run = 0; run < RUNS; run++) {
  Object.values(COMMANDS).forEach((args, index) => {
    const startMs = performance.now();
    const output = execFileSync(process.execPath, ['--require', './peak-memory.cjs', ...args]);
    samples[index].ms.push(performance.now() - startMs);
    samples[index].bytes.push(1024 * Number(/\d+$/.exec(output)[0]));
  });
}

const extra = (index, key) =>
  percentile(samples[index][key], 0.5) - percentile(samples[0][key], 0.5);
report(
  'charlcd print on a 16x2 at 100 kHz, beyond node -e 0',
  Object.keys(COMMANDS)
    .map((command, index) => ({
      command,
      time: `${extra(index, 'ms').toFixed(0)} ms`,
      memory: megabytes(extra(index, 'bytes')),
    }))
    .slice(1),
);
