import { messageOf } from '../../util/errors.js';
import type { Log } from '../log.js';
import type { Readings } from '../sources/values.js';
import { SPARKLINE_MARK } from '../templates/filters.js';
import { passMs, widthOf } from './fitting.js';
import type { Line, Screen } from './screen.js';
import type { Template } from '../templates/template.js';

export interface ScreenConfig {
  readonly name?: string;
  readonly priority: number;
  readonly lights?: boolean;
  readonly color?: Screen['color'];
  readonly durationMs?: number;
  readonly when?: Template;
  readonly rows: readonly RowConfig[];
}

export interface RowConfig extends Pick<Line, 'align' | 'scroll'> {
  readonly text: Template;
  readonly right?: Template;
}

const USUAL_DURATION_MS = 5000;
/** A template that fails may have used its whole time limit, so it is not tried on every redraw. */
const REST_AFTER_FAILURE_MS = 10_000;

/** A screen from the config file. */
export class ConfiguredScreen implements Screen {
  readonly kind = 'screen';
  readonly name?: string;
  readonly priority: number;
  readonly lights?: boolean;
  readonly color?: Screen['color'];
  readonly #config: ScreenConfig;
  readonly #readings: Readings;
  readonly #columns: number;
  readonly #log: Log;
  readonly #failedAtMs = new Map<Template, number>();

  constructor(config: ScreenConfig, readings: Readings, columns: number, log: Log) {
    ({ name: this.name, priority: this.priority, lights: this.lights, color: this.color } = config);
    this.#config = config;
    this.#readings = readings;
    this.#columns = columns;
    this.#log = log;
  }

  get durationMs(): number {
    const { durationMs, rows } = this.#config;
    if (durationMs !== undefined) return durationMs;
    const scrollingMs = rows.some(({ scroll }) => scroll) ? passMs(this.lines(), this.#columns) : 0;
    return Math.max(USUAL_DURATION_MS, scrollingMs);
  }

  isActive(): boolean {
    return !this.#config.when || !!this.#render(this.#config.when);
  }

  lines(): Line[] {
    // A template such as bigText gives several rows.
    const linesOf = (template?: Template): string[] =>
      template ? (this.#render(template) ?? 'Template error').replace(/\n$/, '').split('\n') : [];
    return this.#config.rows.flatMap(({ text, right, align, scroll }) => {
      const [starts, ends] = [linesOf(text), linesOf(right)];
      return Array.from({ length: Math.max(starts.length, ends.length) }, (_, index) =>
        this.#withNewestReadings({ text: starts[index] ?? '', right: ends[index], align, scroll }),
      );
    });
  }

  /** The driver clips a row at the right, where a sparkline has its newest readings. */
  #withNewestReadings(line: Line): Line {
    const whole = line.right ? `${line.text}\n${line.right}` : line.text;
    if (!whole.includes(SPARKLINE_MARK)) return line;
    const parts = whole.split(SPARKLINE_MARK);
    const excess = line.scroll ? 0 : Math.max(0, widthOf(parts.join('')) - this.#columns);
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
      return template.render(this.#readings);
    } catch (error) {
      this.#failedAtMs.set(template, performance.now());
      this.#log(`A template failed: ${messageOf(error)}`);
      return undefined;
    }
  }
}
