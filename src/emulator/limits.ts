// The emulator's own reading of the datasheets. It shares nothing with the driver's timing, so
// that one wrong constant cannot pass on both sides.

const MODULES = ['WP1602A', 'WH1602B', 'WC1602A', 'PDC1602M', 'PCM1602B'] as const;
export type EmulatedModule = (typeof MODULES)[number];
export const MODULE_NAMES: readonly EmulatedModule[] = MODULES;

/** In ns, a column for each module. The last three rows hold at 270 kHz. */
// prettier-ignore
const SHEETS = {
  enableCycle:  [500,    400,    500,    500,    1200],
  enableHigh:   [230,    150,    230,    230,    140],
  enableLow:    [0,      0,      230,    0,      0],
  addressSetup: [40,     30,     40,     40,     0],
  addressHold:  [10,     10,     10,     10,     10],
  dataSetup:    [80,     40,     80,     80,     40],
  dataHold:     [10,     10,     10,     10,     10],
  readDelay:    [160,    100,    120,    160,    100],
  powerOn:      [30e6,   30e6,   30e6,   15e6,   30e6], // WC1602A's, where a sheet is not legible
  instruction:  [37e3,   39e3,   39e3,   37e3,   39e3],
  data:         [37e3,   43e3,   43e3,   37e3,   43e3],
  home:         [1520e3, 1530e3, 1530e3, 1520e3, 1530e3],
};

export type Limits = Record<keyof typeof SHEETS | 'halfPeriod', number>;

/** One module's limits, or the strictest of all five. */
export function limitsOf(module: EmulatedModule | undefined, oscillatorKHz: number): Limits {
  const pick = (row: number[]): number =>
    Math.max(...row.filter((_, column) => module === undefined || MODULES[column] === module));
  const entries = Object.entries(SHEETS).map(([name, row]) => [name, pick(row)]);
  const limits = Object.fromEntries(entries) as Limits;
  for (const name of ['instruction', 'data', 'home'] as const) limits[name] *= 270 / oscillatorKHz;
  return { ...limits, halfPeriod: 500_000 / oscillatorKHz };
}
