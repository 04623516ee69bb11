// Seeded sessions of a client. Nothing in them moves, so that two servers can be compared at any time.

const LETTERS = 'abcdefghijklmnopqrstuvwxyz';
const ODD_WORDS = ['-1', '0', '007', '3x', 'x', '+2', '1.5', '{}', '""', '{ 2}', '99', '-'];
const ICONS = ['BLOCK_FILLED', 'HEART_FILLED', 'ARROW_UP', 'CHECKBOX_ON', 'heart_open', 'NOPE'];
/** LCDd has glyphs for only one of these at a time. */
const DRAWN_TYPES = ['hbar', 'vbar', 'icon', 'num'];
const STILL = [0, 1_000_000];

export function sessionOf(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const below = (count) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * count);
  };
  const pick = (list) => list[below(list.length)];
  const rarely = (odd, usual, one = 12) => (below(one) === 0 ? odd : usual);
  /** On the screen, at its edge, or off it. */
  const place = (size) =>
    pick([1 + below(size), 1 + below(size), 1, size, size, size + 1, 0, size + 7]);
  const [x, y] = [() => place(20), () => place(4)];
  function text() {
    const start = below(LETTERS.length);
    const letters = LETTERS.repeat(6).slice(start, start + pick([0, 1, 3, 6, 14, 20, 21, 45]));
    const spaced = letters.replace(/^(.{2})./, '$1 ');
    return pick([`"${letters}"`, `{${spaced}}`, `"${spaced}"`, letters || '{}']);
  }
  const ARGUMENTS = {
    string: () => [x(), y(), text()],
    title: () => [text()],
    hbar: () => [x(), y(), pick([0, 1, 5, 13, 40, 100, 150, -10])],
    vbar: () => [x(), y(), pick([0, 1, 8, 13, 32, 50, -8])],
    icon: () => [x(), y(), pick(ICONS)],
    scroller: () => [x(), y(), x(), y(), rarely('x', pick([...'hvm'])), pick(STILL), text()],
    frame: () => [x(), y(), x(), y(), x(), y(), rarely('x', pick([...'vvh'])), pick(STILL)],
    num: () => [x(), pick([0, 1, 8, 10, 11, -1])],
  };
  function spoilt(words) {
    const index = below(words.length);
    return pick([
      words.slice(0, -1),
      [...words, 'extra'],
      words.map((word, at) => (at === index ? pick(ODD_WORDS) : word)),
    ]);
  }

  const lines = ['hello', 'screen_add s', 'screen_set s -heartbeat off -priority foreground'];
  if (below(10) === 0) lines.push(`screen_set s -wid ${x()}`);
  const drawn = pick(DRAWN_TYPES);
  const types = ['string', 'string', 'title', 'scroller', 'scroller', 'frame', drawn, drawn, drawn];
  const widgets = [];
  for (let count = 1 + below(4); count > 0; count--) {
    const widget = { id: rarely('w1', `w${count}`, 20), type: pick(types) };
    const frame = widgets.find(({ type }) => type === 'frame');
    lines.push(
      `widget_add s ${widget.id} ${widget.type}${frame && below(4) > 0 ? ` -in ${frame.id}` : ''}`,
    );
    widgets.push(widget);
    for (let times = pick([1, 1, 1, 1, 2, 0]); times > 0; times--) {
      const words = ARGUMENTS[widget.type]();
      lines.push(
        `widget_set s ${widget.id} ${rarely(spoilt(words), words, 6).join(pick([' ', ' ', '  ', '\t']))}`,
      );
    }
  }
  if (below(8) === 0) lines.push(`widget_del s ${pick(widgets).id}`);
  return lines.map((line) => line + rarely(pick([' ', '\r', '\0']), ''));
}
