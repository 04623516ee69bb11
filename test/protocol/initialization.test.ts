import { describe, expect, it } from 'vitest';
import { openLcd } from '../../src/index.js';

async function cyclesSent(width, options = {}) {
  const cycles = [];
  const transport = { width, write: async (batch) => void cycles.push(...batch) };
  await (await openLcd({ transport, ...options })).close();
  return cycles;
}

/** Each step is the sheet's bits from DB7 down, and the wait that must be exceeded after it. */
function expectSteps(cycles, steps) {
  expect(cycles).toHaveLength(steps.length);
  steps.forEach(([bits, waitNs = -1], index) => {
    const sent = cycles[index].bits.toString(2).padStart(8, '0');
    expect(sent, `step ${index}`).toMatch(new RegExp(`^${bits.replaceAll('*', '.')}`));
    expect(cycles[index].rs).toBe(false);
    expect(cycles[index].waitNs, `wait after step ${index}`).toBeGreaterThan(waitNs);
  });
}

describe('initialization follows PDC1602M 3.7, and then turns the display on', () => {
  it('on an 8-bit bus', async () => {
    expectSteps(await cyclesSent(8), [
      ['0011****', 4_100_000],
      ['0011****', 100_000],
      ['0011****', 37_000],
      ['001110**', 37_000],
      ['00001000', 37_000],
      ['00000001', 2_999_999],
      ['00000110', 37_000],
      ['00001100', 37_000],
    ]);
  });

  it('on a 4-bit bus', async () => {
    // prettier-ignore
    expectSteps(await cyclesSent(4), [
      ['0011', 4_100_000],
      ['0011', 100_000],
      ['0011', 37_000],
      ['0010', 37_000],
      ['0010'], ['10**', 37_000],
      ['0000'], ['1000', 37_000],
      ['0000'], ['0001', 2_999_999],
      ['0000'], ['0110', 37_000],
      ['0000'], ['1100', 37_000],
    ]);
  });

  it.each([
    [{ size: '16x1' }, 0x30],
    [{ size: '16x1', font: '5x10' }, 0x34],
    [{ size: '16x1-split' }, 0x38],
  ])('with the function set for %o', async (options, byte) => {
    expect((await cyclesSent(8, options))[3].bits).toBe(byte);
  });
});
