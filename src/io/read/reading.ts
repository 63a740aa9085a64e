/** Loading a file, and running its reader in slices so that timers and signals are served meanwhile. */
import { createReadStream } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { setImmediate } from 'node:timers/promises';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { MeshloomError, throwIfAborted } from '../../errors.js';
import { systemReason } from '../files.js';

/** A reader at work. It yields wherever it may be paused. */
export type Reading<Result> = Generator<void, Result, void>;

/** Whether a reader should yield before this record. */
export const pausesAt = (record: number): boolean => (record & 1023) === 1023;

const SLICE_MS = 10;
const MOST_BYTES = 2 ** 31 - 1;

export async function finish<Result>(reading: Reading<Result>, signal?: AbortSignal): Promise<Result> {
  for (let since = performance.now(); ;) {
    throwIfAborted(signal);
    const step = reading.next();
    if (step.done) return step.value;
    if (performance.now() - since < SLICE_MS) continue;
    await setImmediate();
    since = performance.now();
  }
}

/** The content of a file, unpacked if it is gzipped. */
export async function loadBytes(path: string, signal?: AbortSignal): Promise<Buffer> {
  const tooLarge = new MeshloomError('LIMIT_REACHED', `${path}: holds 2 GiB or more, which is too much to read`);
  let bytes: Buffer;
  try {
    // A pipe or a device has no size, and may never end.
    bytes = (await stat(path)).isFile()
      ? await readFile(path, { signal })
      : await buffer(createReadStream(path, { signal, end: MOST_BYTES }));
  } catch (error) {
    throwIfAborted(signal);
    if (error instanceof RangeError) throw tooLarge;
    throw new MeshloomError('CANNOT_READ', `${path}: cannot be read: ${systemReason(error)}`);
  }
  if (bytes.length > MOST_BYTES) throw tooLarge;
  if (bytes.toString('hex', 0, 3) !== '1f8b08') return bytes;
  try {
    return await promisify(gunzip)(bytes, { maxOutputLength: MOST_BYTES, chunkSize: 2 ** 20 });
  } catch (error) {
    if (error instanceof RangeError) throw tooLarge;
    throw new MeshloomError('MALFORMED_FILE', `${path}: the gzip data is damaged: ${(error as Error).message}`);
  }
}
