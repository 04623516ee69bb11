import fs from 'node:fs';
import type { Readable } from 'node:stream';
import { refuse } from '../core/check.js';
import { messageOf } from '../core/errors.js';
import { MAX_TEXT_BYTES, textTooLong } from '../text/clean.js';
import { decode } from '../util/decode.js';
import { warn } from './terminal.js';

/** A file, or else standard input. */
export function openInput(file: string | undefined): Readable {
  if (file === undefined || file === '-') {
    if (process.stdin.isTTY) warn('Type the text, and end it with Ctrl-D.');
    return process.stdin;
  }
  try {
    const fd = fs.openSync(file, 'r');
    if (fs.fstatSync(fd).isDirectory()) throw new Error('it is a folder');
    return fs.createReadStream(file, { fd });
  } catch (error) {
    return refuse('--file', file, `It cannot be read: ${messageOf(error)}.`);
  }
}

export async function readAll(input: Readable): Promise<string> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of input as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > MAX_TEXT_BYTES) throw textTooLong('The input', 'For a stream, add --follow.');
    chunks.push(chunk);
  }
  return decode(Buffer.concat(chunks));
}
