import { FIRST_ROM_CODE, SPACE } from '../../hardware/roms.js';
import {
  CLEAR_DISPLAY,
  type Command,
  PLAIN_ENTRY,
  RETURN_HOME,
  setCgramAddress,
  setDdramAddress,
  shift,
  withoutCursor,
  writeData,
} from '../../protocol/instructions.js';
import type { Glyph } from '../../text/cell.js';
import { type Geometry, modulo } from '../frame/geometry.js';
import type { Font } from '../frame/slots.js';

/** What one controller should hold. */
export interface Target {
  /** By index. Undefined cells are left alone. */
  readonly codes: readonly (number | undefined)[];
  /** By slot. Undefined slots are left alone. */
  readonly glyphs: readonly (Glyph | undefined)[];
  readonly clear: boolean;
  readonly shift: number;
  /** Where the address counter must end up, if that matters. */
  readonly cursor: number | undefined;
  readonly entryMode: Command;
  readonly displayControl: Command;
}

/** What one controller is believed to hold, and the commands that take it from there to a target. */
export class Mirror {
  /** By index. Undefined where nothing is known. */
  readonly codes: (number | undefined)[];
  /** By slot. */
  readonly glyphs: (Glyph | undefined)[] = [];
  readonly #geometry: Geometry;
  readonly #font: Font;
  // A belief that is in doubt is written again, but still tells which cells show which slot.
  readonly #certainCells: Uint8Array;
  readonly #certainSlots = new Set<number>();
  #shift: number | undefined;
  #cursor: number | undefined;
  #entryMode: Command | undefined;
  #displayControl: Command | undefined;
  #commands: Command[] = [];

  constructor(geometry: Geometry, font: Font) {
    this.#geometry = geometry;
    this.#font = font;
    this.codes = new Array<undefined>(geometry.cellsPerController).fill(undefined);
    this.#certainCells = new Uint8Array(geometry.cellsPerController);
  }

  /** The address counter, if it is known. */
  get address(): number | undefined {
    return this.#cursor === undefined ? undefined : this.#geometry.addressOf(this.#cursor);
  }

  /**
   * Steps the address counter past the middle of memory, where it lands according to the line mode.
   * A visible cursor is hidden meanwhile and put back. A hidden one stays there, for the next check.
   */
  planProbe(): { before: Command[]; address: number; after: Command[] } {
    const middle = this.codes.length / 2;
    const control = this.#displayControl === undefined ? [] : [this.#displayControl];
    const hiding = control.map(withoutCursor).filter((command) => command !== control[0]);
    const back = hiding.length > 0 ? [setDdramAddress(this.address ?? 0)] : [];
    if (hiding.length === 0) this.#cursor = middle;
    return {
      before: [...hiding, setDdramAddress(middle - 1), shift({ display: false, right: true })],
      address: this.#geometry.addressOf(middle),
      after: [...back, ...control],
    };
  }

  doubtEverything(): void {
    this.#certainCells.fill(0);
    this.#certainSlots.clear();
    this.#shift = this.#displayControl = undefined;
    this.doubtCursor();
  }

  /** A read moves the address counter and sets the entry mode. */
  doubtCursor(): void {
    this.#cursor = this.#entryMode = undefined;
  }

  noteCleared(): void {
    this.codes.fill(SPACE);
    this.#certainCells.fill(1);
    this.#shift = this.#cursor = 0;
    // Clear also sets the direction to increment.
    if (this.#entryMode !== PLAIN_ENTRY) this.#entryMode = undefined;
  }

  noteInitialized(): void {
    this.#entryMode = PLAIN_ENTRY;
    this.noteCleared();
  }

  slotShownBy(code: number | undefined): number | undefined {
    if (code === undefined || code >= FIRST_ROM_CODE) return undefined;
    return Math.floor((code & 7) / this.#font.codeStep);
  }

  /** The commands that reach the target. From here on, they are taken to have been sent. */
  plan(target: Target): Command[] {
    this.#commands = [];
    if (target.clear) {
      this.#commands.push(CLEAR_DISPLAY);
      this.noteCleared();
    }
    if (this.#shift === undefined) {
      // Nothing else undoes a shift of unknown size without erasing.
      this.#commands.push(RETURN_HOME);
      this.#shift = this.#cursor = 0;
      this.#shiftTo(target.shift);
    }
    this.#vacateChangingSlots(target);
    target.glyphs.forEach((glyph, slot) => glyph && this.#upload(slot, glyph));
    target.codes.forEach((code, index) => code !== undefined && this.#write(index, code));
    this.#shiftTo(target.shift);
    if (target.cursor !== undefined) this.#moveTo(target.cursor);
    this.#setEntryMode(target.entryMode);
    if (this.#displayControl !== target.displayControl) this.#commands.push(target.displayControl);
    this.#displayControl = target.displayControl;
    return this.#commands;
  }

  /** Rewrites the cells that show a slot before it gets another character's dots. */
  #vacateChangingSlots({ codes, glyphs }: Target): void {
    const changes = glyphs.map((glyph, slot) => {
      const held = this.glyphs[slot];
      return !!glyph && glyph.shape !== held?.shape && glyph.character !== held?.character;
    });
    if (!changes.includes(true)) return;
    const isChanging = (code: number): boolean => changes[this.slotShownBy(code) ?? -1] === true;
    codes.forEach((code, index) => {
      const held = this.codes[index];
      if (code === undefined || (held !== undefined && !isChanging(held))) return;
      this.#write(index, isChanging(code) ? SPACE : code);
    });
  }

  #upload(slot: number, glyph: Glyph): void {
    if (!this.#certainSlots.has(slot) || this.glyphs[slot]?.shape !== glyph.shape) {
      this.#setEntryMode(PLAIN_ENTRY);
      this.#commands.push(glyphAddress(this.#font, slot), ...glyph.bitmap.map(writeData));
      this.#cursor = undefined;
    }
    this.glyphs[slot] = glyph;
    this.#certainSlots.add(slot);
  }

  #write(index: number, code: number): void {
    if (this.#certainCells[index] && this.codes[index] === code) return;
    this.#setEntryMode(PLAIN_ENTRY);
    this.#moveTo(index);
    this.#commands.push(writeData(code));
    this.codes[index] = code;
    this.#certainCells[index] = 1;
    this.#cursor = (index + 1) % this.codes.length;
  }

  #shiftTo(wanted: number): void {
    const { lineLength } = this.#geometry;
    const toRight = modulo(wanted - (this.#shift ?? 0), lineLength);
    const right = toRight <= lineLength / 2;
    for (let count = right ? toRight : lineLength - toRight; count > 0; count--) {
      this.#commands.push(shift({ display: true, right }));
    }
    this.#shift = wanted;
  }

  #moveTo(index: number): void {
    if (this.#cursor !== index) {
      this.#commands.push(setDdramAddress(this.#geometry.addressOf(index)));
    }
    this.#cursor = index;
  }

  #setEntryMode(command: Command): void {
    if (this.#entryMode !== command) this.#commands.push(command);
    this.#entryMode = command;
  }
}

export function glyphAddress(font: Font, slot: number): Command {
  return setCgramAddress(slot * font.codeStep * 8);
}
