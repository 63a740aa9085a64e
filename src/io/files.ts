import { constants } from 'node:fs';
import { access, type FileHandle, open, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { getSystemErrorMap } from 'node:util';
import { MeshloomError, throwIfAborted } from '../errors.js';
import type { Work } from '../mesh/conform/slices.js';

const LARGEST_WRITE = 1 << 26;

/** A file's content, piece by piece. A piece is only valid until the next is asked for. */
export type Chunks = Iterable<Uint8Array | string>;

/** Runs long work in a writer. Its empty chunks give the caller's event loop a turn. */
export function* paced<Result>(work: Work<Result>): Generator<string, Result> {
  for (let step = work.next(); ; step = work.next()) {
    if (step.done) return step.value;
    yield '';
  }
}

/** The system's own words for a failed file operation, such as "no such file or directory". */
export function systemReason(error: unknown): string {
  const { errno, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
}

export function cannotWrite(path: string, reason: string): MeshloomError {
  return new MeshloomError('CANNOT_WRITE', `${path}: cannot be written: ${reason}`);
}

/** Refuses a path that cannot take a file. Returns the file that it stands for, which differs for a link. */
export async function writableTarget(path: string): Promise<string> {
  const target = await realpath(path).catch(() => path);
  const existing = await stat(target).catch(() => undefined);
  if (existing && !existing.isFile()) {
    throw cannotWrite(path, existing.isDirectory() ? 'it is a folder' : 'it is not a regular file');
  }
  try {
    await access(`${dirname(target)}/`, constants.W_OK);
    if (existing) await access(target, constants.W_OK);
  } catch (error) {
    throw cannotWrite(path, systemReason(error));
  }
  return target;
}

/** Writes beside the target and renames at the end, so that the file appears whole or not at all. */
export function writeWhole(path: string, chunks: Chunks, signal?: AbortSignal): Promise<void> {
  return writeTogether([[path, chunks]], signal);
}

/** As `writeWhole`, for files that belong together: none is renamed until all are written. */
export async function writeTogether(files: [path: string, chunks: Chunks][], signal?: AbortSignal): Promise<void> {
  const drafts: { path: string; draft: string; target: string }[] = [];
  let current = '';
  try {
    for (const [path, chunks] of files) {
      const target = await writableTarget((current = path));
      const draft = join(dirname(target), `.meshloom-${Math.random().toString(36).slice(2)}.tmp`);
      const file = await open(draft, 'wx');
      drafts.push({ path, draft, target });
      try {
        for (const chunk of chunks) {
          throwIfAborted(signal);
          await (chunk.length ? writeAll(file, chunk) : setImmediate());
        }
      } finally {
        await file.close();
      }
    }
    throwIfAborted(signal);
    for (const { path, draft, target } of drafts) {
      current = path;
      await rename(draft, target);
    }
  } catch (error) {
    for (const { draft } of drafts) await rm(draft, { force: true });
    throw (error as NodeJS.ErrnoException).syscall ? cannotWrite(current, systemReason(error)) : error;
  }
}

/** `writeFile` would cut a large array into many small writes. */
async function writeAll(file: FileHandle, chunk: Uint8Array | string): Promise<void> {
  const bytes = typeof chunk === 'string' ? Buffer.from(chunk) : chunk;
  for (let at = 0; at < bytes.length;) {
    at += (await file.write(bytes, at, Math.min(bytes.length - at, LARGEST_WRITE))).bytesWritten;
  }
}
