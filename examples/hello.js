import { lcd, peek } from './display.js';

await lcd.defineGlyph('👾', ['#...#', '.#.#.', '#####', '#.#.#', '#####', '.#.#.', '#...#']);
await lcd.show(['Hello, Łódź 👾', '21.5°C ☀'], { align: 'center' });
peek();
await lcd.close();
