/** Loading a file, and running its reader in slices so that timers and signals are served meanwhile. */
import { createReadStream, existsSync } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { extname } from 'node:path';
import type { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { setImmediate } from 'node:timers/promises';
import { createGunzip } from 'node:zlib';
import { isOutOfMemory } from '../../../threads/shared.js';
import { MeshloomError, throwIfAborted } from '../../errors.js';
import { atOnce, inSlices, type Work } from '../../mesh/conform/slices.js';
import { systemReason } from '../files.js';
import { malformed } from '../wording.js';

/** A reader at work. It yields wherever it may be paused. */
export type Reading<Result = void> = Work<Result>;

/** Whether a reader should yield before this record. */
export const pausesAt = (record: number): boolean => (record & 1023) === 1023;

/** Calls `read` for each of `count` records. */
export function repeat(count: number, read: (record: number) => void): Reading {
  return inSlices(count, (from, to) => {
    for (let record = from; record < to; record++) read(record);
  });
}

const SLICE_MS = 10;
const [MOST_BYTES, GZIP_CHUNK] = [2 ** 31 - 1, 2 ** 20];

export async function finish<Result>(reading: Reading<Result>, signal?: AbortSignal): Promise<Result> {
  try {
    for (let since = performance.now(); ;) {
      throwIfAborted(signal);
      const step = reading.next();
      if (step.done) return step.value;
      if (performance.now() - since < SLICE_MS) continue;
      await setImmediate();
      since = performance.now();
    }
  } catch (error) {
    throw isOutOfMemory(error) ? new MeshloomError('LIMIT_REACHED', 'there is not enough memory') : error;
  }
}

/** Text as people save it, UTF-16 or not, with or without a byte-order mark, as UTF-8 without one. */
export function* toUtf8(bytes: Buffer): Reading<Buffer> {
  const bigEndian = (bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[1] > 0);
  const littleEndian = (bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] > 0 && bytes[1] === 0);
  if (!bigEndian && !littleEndian) return bytes.subarray(bytes.toString('hex', 0, 3) === 'efbbbf' ? 3 : 0);
  const decoder = new TextDecoder(bigEndian ? 'utf-16be' : 'utf-16le');
  // Two bytes become at most three. Pages that stay untouched cost nothing.
  const text = Buffer.allocUnsafe(Math.ceil(1.5 * bytes.length));
  let length = 0;
  yield* inSlices(bytes.length, (from, to) => {
    length += text.write(decoder.decode(bytes.subarray(from, to), { stream: true }), length);
  });
  return text.subarray(0, length);
}

/** `toUtf8` without pauses. A file that has passed through `loadBytes` seldom needs any work. */
export const asText = (bytes: Buffer): Buffer => atOnce(toUtf8(bytes));

/** The content of a file: unpacked if it is gzipped, and in UTF-8 if it is surely text in UTF-16. */
export async function loadBytes(path: string, signal?: AbortSignal): Promise<Buffer> {
  const bytes = await loadUnpacked(path, signal);
  const marked = /^(fffe|feff)/.test(bytes.toString('hex', 0, 2));
  return marked && !bytes.toString('utf16le', 0, 4096).includes('\0') ? finish(toUtf8(bytes), signal) : bytes;
}

async function loadUnpacked(path: string, signal?: AbortSignal): Promise<Buffer> {
  let packed = false;
  try {
    // A pipe or a device has no size, and may never end.
    const bytes = await ((await stat(path)).isFile()
      ? readFile(path, { signal })
      : drain(createReadStream(path), signal));
    packed = bytes.toString('hex', 0, 3) === '1f8b08';
    return packed ? await drain(createGunzip({ chunkSize: GZIP_CHUNK }).end(bytes), signal) : bytes;
  } catch (error) {
    throwIfAborted(signal);
    if (isOutOfMemory(error))
      throw new MeshloomError('LIMIT_REACHED', `${path}: there is not enough memory to read it`);
    if (error instanceof RangeError)
      throw new MeshloomError('LIMIT_REACHED', `${path}: holds 2 GiB or more, which is too much to read`);
    if (packed) throw malformed(path, `the gzip data is damaged: ${(error as Error).message}`);
    const reason = (error as NodeJS.ErrnoException).code === 'EISDIR' ? 'it is a folder' : systemReason(error);
    throw new MeshloomError('CANNOT_READ', `${path}: cannot be read: ${reason}`);
  }
}

/** All that a stream gives. An abort does not wait for the stream to close, as a silent pipe never would. */
async function drain(stream: Readable, signal?: AbortSignal): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  stream.on('data', (chunk: Buffer) => {
    chunks.push(chunk);
    if ((length += chunk.length) > MOST_BYTES) stream.destroy(new RangeError('too long'));
  });
  try {
    await finished(stream, { signal });
  } finally {
    stream.destroy();
  }
  return Buffer.concat(chunks, length);
}

/** A file that has been loaded. */
export interface Input {
  path: string;
  bytes: Buffer;
  signal?: AbortSignal;
}

export async function loadInput(path: string, signal?: AbortSignal): Promise<Input> {
  const bytes = await loadBytes(path, signal);
  if (!bytes.length) throw malformed(path, 'the file is empty');
  return { path, bytes, signal };
}

export const withoutGz = (path: string): string => path.replace(/\.gz$/i, '');

/** A path without its suffix, and without a .gz after that. */
export function stemOf(path: string): string {
  const bare = withoutGz(path);
  return bare.slice(0, bare.length - extname(bare).length);
}

/** The file beside `path` that has another suffix, if there is one. */
export function companionOf(path: string, suffix: string): string | undefined {
  if (withoutGz(path).toLowerCase().endsWith(suffix)) return path;
  const names = [suffix, suffix.toUpperCase()].flatMap((end) => [end, `${end}.gz`]);
  return names.map((end) => stemOf(path) + end).find((name) => existsSync(name));
}

export function needCompanion(path: string, suffix: string, what: string): string {
  const companion = companionOf(path, suffix);
  if (companion) return companion;
  throw new MeshloomError(
    'CANNOT_READ',
    `${path}: leaves its ${what} to ${stemOf(path)}${suffix}, which does not exist`,
  );
}
