// The backlight chips. None is read, and none is reset, which would make a lit one blink.
import type { LampChipName, LampWiring } from '../../hardware/boards.js';
import type { I2cPort, Lamp } from '../../hardware/ports.js';
import { type Clock, waitUntil } from '../../util/clock.js';
import { hasCode, hex } from '../../util/errors.js';

type Write = readonly [register: number, value: number];

interface LampChip {
  /** The level of full power. */
  readonly steps: number;
  readonly setUp: readonly Write[];
  /** Takes each channel's register and level. */
  show(levels: readonly Write[]): readonly Write[];
}

const sum = (values: number[]): number => values.reduce((a, b) => a + b, 0);
/** The PCA9633's oscillator needs this long to start. */
const WAKE_NS = 500_000;

// prettier-ignore
const CHIPS: Record<LampChipName, LampChip> = {
  pca9633: {
    steps: 255,
    // Awake and deaf to the all-call address; no blinking; each output on its own PWM.
    setUp: [[0x00, 0x00], [0x01, 0x00], [0x08, 0xaa]],
    show: (levels) => levels,
  },
  sgm31323: {
    steps: 192,
    // Its flash timer, at rest.
    setUp: [[0x01, 0x00], [0x02, 0xff]],
    // The lowest current still glows, so a dark channel is switched off.
    show: (levels) => [
      ...levels.map(([register, level]): Write => [register, Math.max(0, level - 1)]),
      [0x04, sum(levels.map(([register, level]) => (level > 0 ? 1 << (2 * (register - 6)) : 0)))],
    ],
  },
  sn3193: {
    steps: 255,
    // Running, steady, and at 10 mA: the lower of two boards that cannot be told apart.
    setUp: [[0x00, 0x20], [0x02, 0x00], [0x03, 0x04]],
    // The outputs are enabled, and nothing takes effect until 0x07 is written.
    show: (levels) => [...levels, [0x1d, sum(levels.map(([register]) => 1 << (register - 4)))], [0x07, 0x00]],
  },
  dfrobot: { steps: 255, setUp: [], show: (levels) => levels },
};

/** Whichever of these chips answers. If none does, the text is still shown. */
export function boardLamp(
  versions: readonly LampWiring[],
  portAt: (address: number) => I2cPort,
  clock: Clock,
): Lamp {
  const candidates = versions.map((version) => ({ ...version, port: portAt(version.address) }));
  type Candidate = (typeof candidates)[number];
  let found: Candidate | undefined;

  async function drive(
    { chip, registers, port }: Candidate,
    powers: readonly number[],
    setsUp: boolean,
  ): Promise<void> {
    const { steps, setUp } = CHIPS[chip];
    const own = registers.length === 1 ? [Math.max(...powers)] : powers;
    const levels = registers.map((register, channel): Write => {
      const power = own[channel] ?? 0;
      return [register, power > 0 ? Math.max(1, Math.round(power * steps)) : 0];
    });
    if (setsUp) {
      for (const write of setUp) await port.write(Uint8Array.from(write));
      await waitUntil(clock, clock.nowNs() + WAKE_NS);
    }
    for (const write of CHIPS[chip].show(levels)) await port.write(Uint8Array.from(write));
  }

  return {
    get problem() {
      if (found) return undefined;
      const addresses = versions.map(({ address }) => hex(address)).join(' or ');
      return `No backlight chip answered at ${addresses}. Run charlcd doctor to find the board.`;
    },
    async shine(powers, mayHaveLostPower) {
      // Once one has answered, the other addresses belong to strangers.
      if (found) return drive(found, powers, mayHaveLostPower);
      for (const candidate of candidates) {
        try {
          await drive(candidate, powers, true);
          found = candidate;
          return;
        } catch (error) {
          if (!hasCode(error, 'NO_ANSWER')) throw error;
        }
      }
    },
    close: () => candidates.forEach(({ port }) => port.close()),
  };
}
