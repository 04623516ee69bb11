import { Hd44780 } from './hd44780.js';

const ZEROS_TO_SYNCHRONIZE = 5;

/** The OLED's controller, as other drivers describe it. */
export class Ws0010 extends Hd44780 {
  protected override readonly lineEnd = 0x40;
  #showsText = true;
  #zeros = 0;

  override get isVisible(): boolean {
    return this.displayOn && this.#showsText;
  }

  override latch(rs: boolean, reading: boolean, bits: number, nowNs: number): void {
    const isZero = !rs && !reading && bits >> 4 === 0 && nowNs >= this.busyUntilNs;
    this.#zeros = isZero ? this.#zeros + 1 : 0;
    super.latch(rs, reading, bits, nowNs);
    // On a narrow bus the lower four lines float high.
    if (this.#zeros >= ZEROS_TO_SYNCHRONIZE && bits === 0x0f)
      [this.eightBit, this.firstNibble] = [true, undefined];
  }

  override execute(byte: number): number {
    if ((byte & 0xf3) === 0x13) {
      // Bit 3 is graphics mode, and bit 2 the power.
      this.#showsText = (byte & 0x0c) === 0x04;
      return this.limits.instruction;
    }
    // Once its bus is narrow, no function set widens it again.
    return super.execute(byte >> 5 === 1 && !this.eightBit ? byte & ~0x10 : byte);
  }
}
