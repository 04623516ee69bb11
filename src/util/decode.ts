import { isUtf8 } from 'node:buffer';

/** `'bytes'` is UTF-8 where that is valid, and otherwise Windows-1252, which includes Latin-1. */
export type Encoding = 'utf-16le' | 'utf-16be' | 'bytes';

/** 0x80 to 0x9f. Node 20's own decoder takes these for Latin-1's control characters. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

export function detectEncoding(bytes: Uint8Array): Encoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // With no byte-order mark, UTF-16 shows itself by a zero in every other byte.
  const sample = bytes.subarray(0, 256);
  const zerosAt = (parity: number): number =>
    sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (bytes.length % 2 !== 0 || Math.max(even, odd) <= Math.max(1, sample.length / 4))
    return 'bytes';
  return even === 0 ? 'utf-16le' : odd === 0 ? 'utf-16be' : 'bytes';
}

/** Text as people save it. A byte-order mark is dropped. */
export function decode(bytes: Buffer, encoding = detectEncoding(bytes)): string {
  if (encoding !== 'bytes') return new TextDecoder(encoding).decode(bytes);
  if (isUtf8(bytes)) return bytes.toString().replace(/^\ufeff/, '');
  // A log can mix the two, so each line is judged alone.
  return bytes.toString('latin1').replace(/[^\n]+/g, (line) => {
    const raw = Buffer.from(line, 'latin1');
    if (isUtf8(raw)) return decode(raw, 'bytes');
    return line.replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80));
  });
}
