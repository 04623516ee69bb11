import { Refusal } from '../../server/payloads.js';
import type { Server } from '../../server/server.js';
import { asOneLine } from '../../text/clean.js';
import { LcdError } from '../../util/errors.js';
import type { Calls, ServerCalls } from './calls.js';

/** The calls of other commands, as a server's commands. `direct` gives calls on its display. */
export function serverCalls(server: () => Promise<Server>, direct: () => Calls): ServerCalls {
  async function command(route: string, payload: string): Promise<void> {
    try {
      await (await server()).command(route, payload);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      throw new LcdError(error.status === 429 ? 'IN_USE' : 'INVALID_INPUT', error.message);
    }
  }
  return {
    command,
    show: (text, { align } = {}) => command('text', JSON.stringify({ text, align })),
    setLine: (row, text, { align } = {}) =>
      command(`row/${row}`, JSON.stringify({ text: asOneLine(String(text)), align })),
    clear: () => command('text', ''),
    setBacklight: (backlight) => command('backlight', String(backlight)),
    setBrightness: (brightness) => command('brightness', (100 * brightness).toFixed(2)),
    setContrast: (contrast) => direct().setContrast(contrast),
    defineGlyph: (character, bitmap) => direct().defineGlyph(character, bitmap),
    checkLamp: () => direct().checkLamp(),
    read: () => direct().read(),
  };
}
