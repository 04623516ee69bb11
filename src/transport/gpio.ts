import type { Backlight } from '../core/backlight.js';
import { type Clock, waitUntil } from '../core/clock.js';
import type { PinMap } from '../core/pins.js';
import type { GpioPort } from '../core/ports.js';
import { Signals } from './signals.js';
import type { BusCycle, PinTiming, Transport } from './transport.js';

/**
 * Drives the module's pins directly. Every limit is a deadline, counted from just after the call
 * that moved a pin, so a slow or interrupted call can only make a time longer.
 */
export class GpioTransport implements Transport {
  readonly width: 4 | 8;
  readonly read?: (cycle: BusCycle) => Promise<number>;
  readonly #port: GpioPort;
  readonly #signals: Signals;
  readonly #timing: PinTiming;
  readonly #clock: Clock;
  #reading = false;
  #enableMayRiseAtNs = 0;
  #linesMayMoveAtNs = 0;

  constructor(port: GpioPort, pins: PinMap, timing: PinTiming, clock: Clock) {
    this.#port = port;
    this.#signals = new Signals(pins);
    this.#timing = timing;
    this.#clock = clock;
    this.width = this.#signals.width;
    if (pins.rw !== undefined) this.read = (cycle) => this.#read(cycle);
  }

  reset(backlight: Backlight): Promise<void> {
    // A killed program may have left a read open, with the module driving the data lines.
    this.#port.drive(this.#signals.enables, 0);
    this.#enableFell(0);
    this.#reading = true;
    return this.setBacklight(backlight);
  }

  async write(cycles: readonly BusCycle[]): Promise<void> {
    const signals = this.#signals;
    for (const cycle of cycles) {
      this.#clock.spinUntil(this.#linesMayMoveAtNs);
      if (this.#reading) this.#port.drive(signals.rw, 0);
      this.#reading = false;
      this.#port.drive(signals.rs | signals.data, signals.levelsFor(cycle));
      const movedAtNs = this.#clock.nowNs();
      this.#raiseEnable(cycle, movedAtNs);
      this.#clock.spinUntil(movedAtNs + this.#timing.dataSetupNs);
      this.#lowerEnable(cycle);
      if (cycle.waitNs > 0) await this.#clock.restUntil(this.#enableMayRiseAtNs);
    }
    this.#clock.spinUntil(this.#enableMayRiseAtNs);
  }

  setBacklight(backlight: Backlight): Promise<void> {
    this.#port.drive(this.#signals.backlight, this.#signals.backlightLevels(backlight));
    return Promise.resolve();
  }

  close(): Promise<void> {
    this.#port.close();
    return Promise.resolve();
  }

  async #read(cycle: BusCycle): Promise<number> {
    const { rs, rw, data } = this.#signals;
    this.#clock.spinUntil(this.#linesMayMoveAtNs);
    this.#port.float(data);
    this.#reading = true;
    this.#port.drive(rs | rw, cycle.rs ? rs | rw : rw);
    const roseAtNs = this.#raiseEnable(cycle, this.#clock.nowNs());
    this.#clock.spinUntil(roseAtNs + this.#timing.readDelayNs);
    const levels = this.#port.sense(data);
    this.#lowerEnable(cycle);
    if (cycle.waitNs > 0) await waitUntil(this.#clock, this.#enableMayRiseAtNs);
    return this.#signals.bitsFrom(levels);
  }

  // E always moves in a call of its own, because a Pi sets the lines of one call one by one.
  #raiseEnable(cycle: BusCycle, addressMovedAtNs: number): number {
    const { addressSetupNs, enableCycleNs, enableHighNs } = this.#timing;
    const enable = this.#signals.enableFor(cycle);
    this.#clock.spinUntil(Math.max(this.#enableMayRiseAtNs, addressMovedAtNs + addressSetupNs));
    this.#port.drive(enable, enable);
    const roseAtNs = this.#clock.nowNs();
    this.#enableMayRiseAtNs = roseAtNs + enableCycleNs;
    this.#linesMayMoveAtNs = roseAtNs + enableHighNs;
    return roseAtNs;
  }

  #lowerEnable(cycle: BusCycle): void {
    this.#clock.spinUntil(this.#linesMayMoveAtNs);
    this.#port.drive(this.#signals.enableFor(cycle), 0);
    this.#enableFell(cycle.waitNs);
  }

  #enableFell(waitNs: number): void {
    const { addressHoldNs, dataHoldNs, enableLowNs } = this.#timing;
    const fellAtNs = this.#clock.nowNs();
    const readyAtNs = fellAtNs + Math.max(waitNs, enableLowNs);
    this.#enableMayRiseAtNs = Math.max(this.#enableMayRiseAtNs, readyAtNs);
    this.#linesMayMoveAtNs = fellAtNs + Math.max(addressHoldNs, dataHoldNs);
  }
}
