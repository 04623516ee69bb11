import { bigText } from 'charlcd';
import { everySecond, lcd } from './display.js';

await everySecond(() => {
  const time = new Date().toTimeString().slice(0, 5);
  return lcd.show(bigText(time, { rows: lcd.rows >= 4 ? 4 : 2 }), { align: 'center' });
});
