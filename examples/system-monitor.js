import os from 'node:os';
import { bar, sparkline } from 'charlcd';
import { everySecond, lcd } from './display.js';

const loads = [];

function gauge(label, fraction) {
  const percent = String(Math.round(100 * fraction)).padStart(3);
  return `${label}${percent}% ${bar(fraction, lcd.columns - 8)}`;
}

await everySecond(() => {
  const load = Math.min(1, os.loadavg()[0] / os.availableParallelism());
  if (loads.push(load) > lcd.columns) loads.shift();
  return lcd.show([
    gauge('CPU', load),
    gauge('RAM', 1 - os.freemem() / os.totalmem()),
    sparkline(loads, { min: 0, max: 1 }),
    os.hostname(),
  ]);
});
