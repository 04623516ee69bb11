import { Transform } from 'node:stream';

const CONTINUES = 0x80;

/**
 * Cuts each MQTT packet to a length, before the client's parser can gather it whole. What is left
 * is still a sound packet, so it is acknowledged and then refused for its size.
 */
export function limitPackets(longestBytes: number): Transform {
  /** The type byte and the length bytes so far. */
  let header: number[] = [];
  let toPass = 0;
  let toDrop = 0;
  return new Transform({
    transform(chunk: Buffer, _, done) {
      const parts: Buffer[] = [];
      for (let offset = 0; offset < chunk.length;) {
        const passed = chunk.subarray(offset, offset + toPass);
        const dropped = Math.min(toDrop, chunk.length - offset - passed.length);
        parts.push(passed);
        toPass -= passed.length;
        toDrop -= dropped;
        offset += passed.length + dropped;
        const byte = chunk[offset++];
        if (byte === undefined || header.push(byte) < 2 || (byte & CONTINUES && header.length < 5))
          continue;

        const length = header.slice(1).reduceRight((sum, digit) => sum * 128 + (digit & 0x7f), 0);
        toPass = Math.min(length, longestBytes);
        toDrop = length - toPass;
        parts.push(Buffer.from([header[0] ?? 0, ...digitsOf(toPass)]));
        header = [];
      }
      done(null, Buffer.concat(parts));
    },
  });
}

function digitsOf(length: number): number[] {
  return length < 128 ? [length] : [CONTINUES | (length & 0x7f), ...digitsOf(length >> 7)];
}
