import type { Limits } from '../limits.js';
import type { Records } from '../records.js';

/** What must follow each of the three function sets that wake a controller whose reset failed. */
const WAKE_NS = [4_100_000, 100_000, 40_000];

/** The controller's registers and memories, and what each access does to them. */
export class Hd44780 {
  readonly ddram: Uint8Array;
  readonly cgram = noise(64);
  address = 0;
  /** How many cells the display has moved to the left. */
  shift = 0;
  displayOn = false;
  cursorOn = false;
  blinkOn = false;
  twoLines = false;
  tallFont = false;
  busyUntilNs: number;
  protected readonly limits: Limits;
  protected readonly records: Records;
  readonly #wakesOwed: number[];
  /** Where the first of two lines ends. The second starts at 0x40. */
  protected readonly lineEnd: number = 0x28;
  protected eightBit = true;
  #inCgram = false;
  #step = 1;
  #shiftsOnWrite = false;
  #dataRegister = 0;
  protected firstNibble: number | undefined;

  /** Powers on. */
  constructor(limits: Limits, records: Records, resetFails: boolean, nowNs: number) {
    this.limits = limits;
    this.records = records;
    this.#wakesOwed = resetFails ? [...WAKE_NS] : [];
    this.ddram = resetFails ? noise(128) : new Uint8Array(128).fill(0x20);
    this.busyUntilNs = nowNs + limits.powerOn;
  }

  get isVisible(): boolean {
    return this.displayOn;
  }

  /** What the controller puts on DB7 to DB0 when E rises in a read. */
  present(rs: boolean, nowNs: number): number {
    // WC1602A 11: the flag drops half an oscillator period before the controller is ready.
    const isBusy = nowNs < this.busyUntilNs - this.limits.halfPeriod;
    const byte = rs ? this.#dataRegister : (isBusy ? 0x80 : 0) | this.address;
    return this.firstNibble === undefined ? byte : (byte << 4) & 0xff;
  }

  /** The falling edge of E. */
  latch(rs: boolean, reading: boolean, bits: number, nowNs: number): void {
    if ((rs || !reading) && nowNs < this.busyUntilNs) {
      const earlyNs = Math.ceil(this.busyUntilNs - nowNs);
      return this.records.violate('busy', `an access came ${earlyNs} ns early, and was dropped`);
    }
    if (!this.eightBit && this.firstNibble === undefined) {
      this.firstNibble = bits & 0xf0;
      return;
    }
    const byte = this.firstNibble === undefined ? bits : this.firstNibble | (bits >> 4);
    this.firstNibble = undefined;
    if (!reading) this.busyUntilNs = nowNs + (rs ? this.#writeData(byte) : this.execute(byte));
    else if (rs) this.busyUntilNs = nowNs + this.#finishRead();
  }

  /** Carries out an instruction, and returns the time that it takes. */
  execute(byte: number): number {
    const bit = (index: number): boolean => ((byte >> index) & 1) === 1;
    const { counters } = this.records;
    counters.instructions++;
    if (this.#wakesOwed.length > 0) return byte >> 4 === 3 ? (this.#wakesOwed.shift() ?? 0) : 0;

    if (bit(7) || bit(6)) {
      this.#inCgram = !bit(7);
      this.address = byte & (bit(7) ? 0x7f : 0x3f);
      this.#fetch();
    } else if (bit(5)) {
      if (this.twoLines !== bit(3)) counters.lineModeChanges++;
      [this.eightBit, this.twoLines, this.tallFont] = [bit(4), bit(3), bit(2)];
    } else if (bit(4) && bit(3)) {
      this.#shiftLeft(bit(2) ? -1 : 1);
    } else if (bit(4)) {
      this.#move(bit(2) ? 1 : -1);
      this.#fetch();
    } else if (bit(3)) {
      if (this.displayOn && !bit(2)) counters.blankings++;
      [this.displayOn, this.cursorOn, this.blinkOn] = [bit(2), bit(1), bit(0)];
    } else if (bit(2)) {
      [this.#step, this.#shiftsOnWrite] = [bit(1) ? 1 : -1, bit(0)];
    } else if (byte !== 0) {
      if (byte === 1) this.#clear();
      [this.address, this.shift, this.#inCgram] = [0, 0, false];
      return this.limits.home;
    }
    return this.limits.instruction;
  }

  /** The DDRAM address that a place on a line shows, if that line is driven. */
  addressAt(line: number, place: number): number | undefined {
    if (this.twoLines) return line * 0x40 + ((place + this.shift) % this.lineEnd);
    return line === 0 ? (place + this.shift) % (2 * this.lineEnd) : undefined;
  }

  /** The dots of the CGRAM pattern that a code below 16 shows. */
  pattern(code: number): number[] {
    const isTall = this.tallFont && !this.twoLines;
    const start = 8 * (code & (isTall ? 6 : 7));
    return Array.from(this.cgram.subarray(start, start + (isTall ? 11 : 8)), (row) => row & 0x1f);
  }

  get #ram(): Uint8Array {
    return this.#inCgram ? this.cgram : this.ddram;
  }

  #clear(): void {
    this.records.counters.clears++;
    this.ddram.fill(0x20);
    this.#step = 1;
  }

  #writeData(byte: number): number {
    this.records.counters.dataWrites++;
    if (this.#wakesOwed.length > 0) return 0;
    // A write does not fetch, so a read straight after it returns this byte again.
    this.#ram[this.address] = this.#dataRegister = byte;
    if (this.#shiftsOnWrite && !this.#inCgram) this.#shiftLeft(this.#step);
    this.#move(this.#step);
    return this.limits.data;
  }

  #finishRead(): number {
    this.#move(this.#step);
    this.#fetch();
    return this.limits.data;
  }

  #fetch(): void {
    this.#dataRegister = this.#ram[this.address] ?? 0;
  }

  #shiftLeft(cells: number): void {
    const size = 2 * this.lineEnd;
    this.shift = (this.shift + cells + size) % size;
  }

  #move(step: number): void {
    const next = this.address + step;
    const end = this.lineEnd;
    if (this.#inCgram) this.address = next & 0x3f;
    else if (!this.twoLines) this.address = (next + 2 * end) % (2 * end);
    else if (step > 0) this.address = next === end ? 0x40 : next === 0x40 + end ? 0 : next & 0x7f;
    else this.address = next === 0x3f ? end - 1 : next === -1 ? 0x3f + end : next;
  }
}

/** Memory that nothing has written: arbitrary, but the same in every run. */
function noise(length: number): Uint8Array {
  return Uint8Array.from({ length }, (_, index) => index * 167 + 13);
}
