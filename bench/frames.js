import assert from 'node:assert';
import { Emulator } from '../dist/emulator/index.js';
import { charlcd, liquidCrystal, npmLcd } from './drivers.js';
import { frameOf, percentile, report } from './tools.js';

const I2C_100 = { name: 'I2C 100 kHz', limitMs: 28.8, module: { oscillatorKHz: 190 } };
const I2C_400 = {
  name: 'I2C 400 kHz',
  limitMs: 9,
  module: { oscillatorKHz: 190, clockHz: 400_000 },
};
const GPIO = { name: '4-bit GPIO', limitMs: 3.44, module: { bus: 'gpio4', rw: false } };

async function measure(bus, driver, open, frames) {
  const emulator = new Emulator({ size: '20x4', ...bus.module });
  await emulator.advance(50);
  const show = await open(emulator);
  const times = [];
  for (let count = -frames; count < frames; count++) {
    // The first half is the warm-up.
    if (count === 0) emulator.resetCounters();
    const frame = frameOf(count % 2 ? 'a' : 'b');
    const startMs = performance.now();
    await show(frame);
    if (count >= 0) times.push(performance.now() - startMs);
    assert.deepEqual(emulator.text, frame);
  }
  const { wireNs, transfers, violations } = emulator.counters;
  const [elapsedMs, wireMs] = [percentile(times, 0.5), wireNs / frames / 1e6];
  const withRatio = (ms) => (ms ? `${ms.toFixed(2)} ms (${(ms / bus.limitMs).toFixed(2)}x)` : '-');
  return {
    bus: bus.name,
    driver,
    'elapsed (to limit)': withRatio(elapsedMs),
    'wire (to limit)': withRatio(wireMs),
    transfers: transfers / frames || '-',
    violations,
  };
}

report('A 20x4 frame in which every cell changes', [
  await measure(I2C_100, 'charlcd', charlcd, 40),
  await measure(I2C_100, 'raspberrypi-liquid-crystal', liquidCrystal, 4),
  await measure(I2C_400, 'charlcd', charlcd, 40),
  await measure(GPIO, 'charlcd', (emulator) => charlcd(emulator, { oscillatorKHz: 270 }), 200),
  await measure(GPIO, 'lcd', npmLcd, 200),
]);
