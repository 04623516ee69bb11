export { Emulator } from './emulator.js';
export type { Fault } from './faults.js';
export type { EmulatorOptions } from './options.js';
export type { Counters, Violation } from './records.js';
