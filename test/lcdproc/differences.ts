// The differences from LCDd that docs/lcdproc.md lists, and no others.

/** Each widget, with the numbers of the last widget_set that it took. */
function widgetsOf(lines, replies) {
  const widgets = [];
  lines.forEach((line, index) => {
    const [command, , id, ...rest] = line
      .replace(/\{ ?/g, '')
      .replace(/\0|["}]/g, '')
      .trim()
      .split(/\s+/);
    const inOrder = (frame) =>
      widgets.filter((one) => one.frame === frame).flatMap((one) => [one, ...inOrder(one)]);
    const named = (name) => inOrder().find((widget) => widget.id === name);
    const known = named(id);
    if (replies[index] !== 'success') return;
    if (command === 'widget_add') widgets.push({ id, type: rest[0], frame: named(rest[2]) });
    if (command === 'widget_set') known.numbers = rest.map((word) => parseInt(word, 10) || 0);
    if (command === 'widget_del' && known.frame) known.isDeleted = true;
    else if (command === 'widget_del') widgets.splice(widgets.indexOf(known), 1);
  });
  return widgets;
}

const widthOf = (frame) =>
  frame?.numbers ? Math.min(frame.numbers[2], 20) - frame.numbers[0] + 1 : 20;

const DELIBERATE = {
  'is not set yet': ({ numbers }) => !numbers,
  'is a string beyond the right edge': ({ type, numbers: [x], frame }) =>
    type === 'string' && x > widthOf(frame),
  'is a bar of one pixel, or below the screen': ({ type, numbers: [, y, pixels] }) =>
    /bar/.test(type) && (pixels === 1 || y > 4),
  'is a box that starts at 0': ({ type, numbers: [x, y] }) =>
    /scroller|frame/.test(type) && x * y === 0,
  'is a scroller that overhangs': ({ type, numbers: [, , right, bottom] }) =>
    type === 'scroller' && (right > 20 || bottom > 4),
  'is in a frame, and no string or bar': ({ type, frame }) => frame && !/string|hbar/.test(type),
  'was deleted from a frame': ({ isDeleted }) => isDeleted,
  // Not a difference, but nothing tells when to look.
  moves: ({ type, numbers }) => Math.abs(numbers[{ scroller: 5, frame: 7 }[type]] || 1e6) < 1e6,
};

const outermost = (widget) => (widget.frame ? outermost(widget.frame) : widget);

/** `removals` takes away the widgets that the two draw differently. `blur` hides the shapes of glyphs. */
export function excusesFor(lines, replies) {
  const widgets = widgetsOf(lines, replies);
  const excused = widgets
    .filter((widget) => Object.values(DELIBERATE).some((differs) => differs(widget)))
    .map(outermost);
  const doomed = widgets.filter((widget) => excused.some(({ id }) => id === outermost(widget).id));
  const digits = widgets.filter(
    (widget) => widget.type === 'num' && !doomed.includes(widget) && widget.numbers[0] > 0,
  );
  const isInDigit = (col) =>
    digits.some(
      ({ numbers: [x, digit] }) =>
        digit <= 10 && col + 1 >= x && col + 1 < x + (digit === 10 ? 1 : 3),
    );
  return {
    removals: doomed.filter(({ frame }) => !frame).map(({ id }) => `widget_del s ${id}`),
    blur: (rows) =>
      rows.map((row) =>
        Array.from(row.padEnd(20), (cell, col) =>
          isInDigit(col) ? '8' : /[\w .+-]/.test(cell) ? cell : '#',
        ).join(''),
      ),
  };
}
