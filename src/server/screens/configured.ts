import { messageOf } from '../../util/errors.js';
import type { EntityRow } from '../home-assistant/row.js';
import type { Log } from '../log.js';
import type { Readings } from '../sources/values.js';
import { SPARKLINE_MARK } from '../templates/filters.js';
import type { Line, Screen, Size } from './screen.js';
import type { Template } from '../templates/template.js';

export interface ScreenConfig {
  /** The same for two that were written alike. */
  readonly signature: string;
  readonly name?: string;
  /** What `serve --check` calls it. */
  readonly title: string;
  readonly priority: number;
  readonly lights?: boolean;
  readonly color?: Screen['color'];
  readonly durationMs?: number;
  readonly when?: Template;
  readonly rows: readonly RowConfig[];
  readonly entities?: readonly EntityRow[];
}

export interface RowConfig extends Pick<Line, 'align' | 'scroll'> {
  readonly text: Template;
  readonly right?: Template;
}

/** The longest is for a text that would otherwise keep the other screens waiting for hours. */
const DURATION_MS = { usual: 5000, longest: 60_000 };
/** A template that fails may have used all its steps, so it is not tried on every redraw. */
const REST_AFTER_FAILURE_MS = 10_000;

/** A screen from the config file. */
export class ConfiguredScreen implements Screen {
  readonly kind = 'screen';
  readonly name?: string;
  readonly priority: number;
  readonly lights?: boolean;
  readonly color?: Screen['color'];
  readonly config: ScreenConfig;
  readonly #readings: Readings;
  readonly #size: Size;
  readonly #log: Log;
  readonly #failedAtMs = new Map<Template, number>();
  #passMs = 0;

  constructor(config: ScreenConfig, readings: Readings, size: Size, log: Log) {
    ({ name: this.name, priority: this.priority, lights: this.lights, color: this.color } = config);
    this.config = config;
    this.#readings = readings;
    this.#size = size;
    this.#log = log;
  }

  get durationMs(): number {
    const { usual, longest } = DURATION_MS;
    return this.config.durationMs ?? Math.min(Math.max(usual, this.#passMs), longest);
  }

  onDrawn(passMs: number): void {
    this.#passMs = passMs;
  }

  isActive(): boolean {
    return !this.config.when || !!this.#render(this.config.when);
  }

  lines(): Line[] {
    // A template such as bigText gives several rows.
    const linesOf = (template?: Template): string[] =>
      template ? (this.#render(template) ?? 'Template error').replace(/\n$/, '').split('\n') : [];
    const { rows, entities = [] } = this.config;
    const lines = rows.flatMap(({ text, right, align, scroll }) => {
      const [starts, ends] = [linesOf(text), linesOf(right)];
      return Array.from({ length: Math.max(starts.length, ends.length) }, (_, index) =>
        this.#withNewestReadings({ text: starts[index] ?? '', right: ends[index], align, scroll }),
      );
    });
    return [...lines, ...entities.map((row) => row.line(this.#readings, this.#size))];
  }

  /** The driver clips a row at the right, where a sparkline has its newest readings. */
  #withNewestReadings(line: Line): Line {
    const whole = line.right ? `${line.text}\n${line.right}` : line.text;
    if (!whole.includes(SPARKLINE_MARK)) return line;
    const parts = whole.split(SPARKLINE_MARK);
    const excess = line.scroll
      ? 0
      : Math.max(0, this.#size.widthOf(parts.join('')) - this.#size.columns);
    const each = Math.ceil(excess / Math.floor(parts.length / 2));
    const kept = parts.map((part, index) => (index % 2 === 1 ? part.slice(each) : part));
    const [text = '', right] = kept.join('').split('\n');
    return { ...line, text, right };
  }

  #render(template: Template): string | undefined {
    const failedAtMs = this.#failedAtMs.get(template);
    if (failedAtMs !== undefined && performance.now() - failedAtMs < REST_AFTER_FAILURE_MS)
      return undefined;
    try {
      return template.render(this.#readings, this.#size.widthOf);
    } catch (error) {
      this.#failedAtMs.set(template, performance.now());
      this.#log(`A template failed: ${messageOf(error)}`);
      return undefined;
    }
  }
}
