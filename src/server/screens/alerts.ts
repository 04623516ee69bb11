// Pushed text and alerts.
import { type Message, Refusal } from '../payloads.js';
import { passMs, wrapped } from './fitting.js';
import type { Scheduler } from './scheduler.js';
import { type Line, PRIORITY, type Screen, type Size } from './screen.js';

const MAX_ALERTS = 20;
const ALERT_MS = { usual: 10_000, longest: 3_600_000 };

/** Whatever is too long scrolls. A lone line first wraps into the empty rows below it. */
function linesOf({ rows, wraps, aligns }: Message, size: Size): Line[] {
  const taken = rows.findIndex((text, row) => row > 0 && text);
  const paragraph = wraps
    ? wrapped(rows[0] ?? '', size.columns, taken > 0 ? taken : size.rows)
    : [];
  return Object.assign([...rows], paragraph).map((text = '', row) => ({
    text,
    align: aligns?.[row],
    scroll: true,
  }));
}

export class PushedText {
  readonly #scheduler: Scheduler;
  readonly #size: Size;
  #shown: { message: Message; screen: Screen } | undefined;

  constructor(scheduler: Scheduler, size: Size) {
    this.#scheduler = scheduler;
    this.#size = size;
  }

  get rows(): readonly string[] {
    return this.#shown?.message.rows ?? [];
  }

  /** With no text, the screens return. */
  set(given: Message): void {
    this.clear();
    const message = { ...given, rows: Array.from(given.rows.slice(0, this.#size.rows)) };
    if (!message.rows.some(Boolean)) return;
    const lines = linesOf(message, this.#size);
    const screen: Screen = {
      kind: 'text',
      priority: PRIORITY.text,
      color: message.color,
      durationMs: Infinity,
      expiresAtMs: performance.now() + (message.durationMs ?? Infinity),
      lines: () => lines,
      onExpire: () => (this.#shown = undefined),
    };
    this.#shown = { message, screen };
    this.#scheduler.add(screen);
  }

  setRow(row: number, message: Message): void {
    const old = this.#shown?.message;
    this.set({
      ...message,
      rows: Object.assign([...this.rows], { [row]: message.rows.join(' ') }),
      aligns: Object.assign([...(old?.aligns ?? [])], { [row]: message.aligns?.[0] }),
      color: message.color ?? old?.color,
      wraps: !!old?.wraps && row > 0,
    });
  }

  clear(): void {
    if (this.#shown) this.#scheduler.remove(this.#shown.screen);
    this.#shown = undefined;
  }
}

/** One that has had ten seconds gives way to a new one, and they then take turns. */
export class Alerts {
  readonly #scheduler: Scheduler;
  readonly #size: Size;
  readonly #all = new Set<Screen>();
  readonly #unseen = new Set<Screen>();

  constructor(scheduler: Scheduler, size: Size) {
    this.#scheduler = scheduler;
    this.#size = size;
  }

  add(message: Message): void {
    if (this.#all.size >= MAX_ALERTS) {
      throw new Refusal(429, `${MAX_ALERTS} alerts are waiting. Send an empty one to end them.`);
    }
    const last = this.#size.rows - 1;
    const rows = [...message.rows.slice(0, last), message.rows.slice(last).join(' ')];
    const lines = linesOf({ ...message, rows }, this.#size);
    const wholeMs = Math.max(
      ALERT_MS.usual,
      Math.min(passMs(lines, this.#size.columns), ALERT_MS.longest),
    );
    const unseen = this.#unseen;
    const screen: Screen = {
      kind: 'alert',
      priority: PRIORITY.alert,
      lights: true,
      color: message.color,
      lifeMs: message.durationMs ?? wholeMs,
      get durationMs() {
        return unseen.size > 0 ? ALERT_MS.usual : wholeMs;
      },
      lines: () => lines,
      isActive: () => unseen.size === 0 || unseen.has(screen) || screen === this.#scheduler.current,
      onShow: () => {
        // Its text starts again, so one that was cut short needs the whole time again.
        if (!unseen.delete(screen) && message.durationMs === undefined) screen.lifeMs = wholeMs;
      },
      onKey: ({ action }) => {
        if (action === 'press') this.end(screen);
        return true;
      },
      onExpire: () => this.end(screen),
    };
    this.#all.add(screen);
    unseen.add(screen);
    this.#scheduler.add(screen);
  }

  /** Ends this one, or else all. */
  end(only?: Screen): void {
    for (const screen of only ? [only] : [...this.#all]) {
      this.#all.delete(screen);
      this.#unseen.delete(screen);
      this.#scheduler.remove(screen);
    }
  }
}
