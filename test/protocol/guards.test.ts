import { describe, expect, it } from 'vitest';
import { Controller } from '../../src/protocol/controller.js';
import * as instructions from '../../src/protocol/instructions.js';
import { pacingFor } from '../../src/protocol/timing.js';
import { GpioTransport } from '../../src/transport/gpio.js';
import { emulate, rowsOf } from '../support/bench.js';

async function drive(shortened = {}, pacingChanges = {}) {
  const emulator = emulate({ bus: 'gpio4' });
  const { port, clock, setup } = emulator;
  const usual = pacingFor(undefined, 190, false);
  const pacing = { ...usual, timing: { ...usual.timing, ...shortened }, ...pacingChanges };
  const transport = new GpioTransport(port, setup.pins, pacing.timing, clock);
  const controller = new Controller(transport, 0, pacing, clock);
  await transport.reset(true);
  clock.spinUntil(pacing.timing.powerOnNs);
  await controller.initialize({ twoLines: true, tallFont: false });
  await controller.send([0x0e, ...[...Buffer.from('Hi')].map(instructions.writeData)]);
  await controller.readData(instructions.setDdramAddress(0), 2);
  return { emulator, controller, kinds: emulator.violations.map(({ kind }) => kind) };
}

describe('each guard matters', () => {
  it('with all of them, nothing is broken', async () => {
    expect((await drive()).kinds).toEqual([]);
  });

  // The third column is the longer guards that would otherwise cover for this one.
  it.each([
    ['enableCycleNs', 'enableCycle', {}],
    ['enableHighNs', 'enableHigh', {}],
    ['enableLowNs', 'enableLow', { enableCycleNs: 0 }],
    ['addressSetupNs', 'addressSetup', {}],
    ['addressHoldNs', 'addressHold', { dataHoldNs: 0, instructionNs: 0 }],
    ['dataSetupNs', 'dataSetup', { enableHighNs: 0 }],
    ['dataHoldNs', 'dataHold', { addressHoldNs: 0 }],
    ['readDelayNs', 'readDelay', {}],
    ['instructionNs', 'busy', {}],
    ['dataNs', 'busy', {}],
    ['homeNs', 'busy', {}],
    ['powerOnNs', 'busy', {}],
  ])('without %s, the emulator reports %s', async (guard, kind, covers) => {
    // A line moves straight after E has fallen only when the flag is polled.
    const pacing = guard.endsWith('HoldNs') ? { busyFlag: true } : {};
    expect((await drive(covers, pacing)).kinds).not.toContain(kind);
    expect((await drive({ ...covers, [guard]: 0 }, pacing)).kinds).toContain(kind);
  });

  it('the emulator reports a host that drives the data lines in a read', async () => {
    const { emulator } = await drive();
    const { port, setup } = emulator;
    port.drive(1 << setup.pins.data[0], 0);
    port.drive(1 << setup.pins.e, 1 << setup.pins.e);
    expect(emulator.violations.map(({ kind }) => kind)).toContain('contention');
  });
});

describe('instructions that the text API has no need of', () => {
  it('shift the cursor', async () => {
    const { emulator, controller } = await drive();
    await controller.send([instructions.shift({ display: false, right: false })]);
    expect(emulator.cursor).toEqual({ row: 0, col: 1, style: 'line' });
  });

  it('write leftwards, with the display following', async () => {
    const { emulator, controller } = await drive();
    await controller.send([
      instructions.entryMode({ increment: false, shift: true }),
      instructions.writeData(0x21),
    ]);
    expect([rowsOf(emulator)[0], await controller.readStatus()]).toEqual([
      ' Hi!',
      { busy: false, address: 1 },
    ]);
  });
});
