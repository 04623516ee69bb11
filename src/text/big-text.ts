/** The first line names the shapes below it. */
const TWO_ROWS = [
  '0  |1  |2  |3  |4  |5  |6  |7  |8  |9  |- |:|.|°',
  '█▔█|▔█ |══█|▔═█|█▂█|█══|█══|▔▔█|█═█|█═█|▂▂|·| |°',
  '█▂█|▂█▂|█▂▂|▂▂█|  █|▂▂█|█▂█|  █|█▂█|▂▂█|  |·|.| ',
];

const FOUR_ROWS = [
  '0  |1  |2  |3  |4  |5  |6  |7  |8  |9  |- |:|.|°',
  '█▀█|▄█ |▀▀█|▀▀█|█ █|█▀▀|█▀▀|▀▀█|█▀█|█▀█|  | | |°',
  '█ █| █ |▄▄█| ▄█|█▄█|█▄▄|█▄▄|  █|█▄█|█▄█|▄▄|·| | ',
  '█ █| █ |█  |  █|  █|  █|█ █|  █|█ █|  █|  |·| | ',
  '█▄█|▄█▄|█▄▄|▄▄█|  █|▄▄█|█▄█|  █|█▄█|▄▄█|  | |.| ',
];

/**
 * Digits, colon, point, minus and degree, two or four rows high, as lines of equal length.
 * Any other character stays small, on the bottom row. A number that is not finite becomes `--`.
 */
export function bigText(text: string | number, options: { rows?: 2 | 4 } = {}): string {
  const table = options.rows === 4 ? FOUR_ROWS : TWO_ROWS;
  const [names = [], ...rows] = table.map((line) => line.split('|'));
  const plain = typeof text === 'string' ? text : Number.isFinite(text) ? String(text) : '--';
  const characters = Array.from(plain.normalize().replace(/\s/g, ' ').replaceAll('−', '-'));
  const columnOf = (character = ''): number => names.findIndex((name) => name[0] === character);
  const isWide = (character?: string): boolean => (names[columnOf(character)]?.length ?? 0) > 1;

  const draw = (shapes: string[], row: number): string =>
    characters
      .map((character, index) => {
        const gap = isWide(character) && isWide(characters[index - 1]) ? ' ' : '';
        return gap + (shapes[columnOf(character)] ?? (row === rows.length - 1 ? character : ' '));
      })
      .join('');
  return rows.map(draw).join('\n');
}
