/** Writing files so that they appear whole or not at all. */
import { constants, unlinkSync } from 'node:fs';
import { access, type FileHandle, open, readdir, realpath, rename, stat, unlink } from 'node:fs/promises';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { getSystemErrorMap } from 'node:util';
import { isOutOfMemory } from '../../threads/shared.js';
import { MeshloomError, throwIfAborted, typedError } from '../errors.js';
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

/** A file that is being written, under a hidden name beside its target. */
interface Draft {
  path: string;
  hidden: string;
  target: string;
}

/** The drafts of every call that is at work. */
const unfinished = new Set<Draft>();

/** Names the writer, since several machines may share a folder. */
const draftPrefix = (pid: number): string => `.meshloom-${hostname().replace(/\W/g, '')}-${pid}-`;

/** Files that replace their targets together, once all of them are whole. */
export class Drafts {
  private readonly drafts: Draft[] = [];

  private constructor(readonly signal?: AbortSignal) {}

  /** Runs work that adds files. If it fails or the signal fires, none appears and earlier files stay as they were. */
  static async allOrNone<Result>(
    signal: AbortSignal | undefined,
    work: (drafts: Drafts) => Promise<Result>,
  ): Promise<Result> {
    const drafts = new Drafts(signal);
    try {
      const result = await work(drafts);
      throwIfAborted(signal);
      await drafts.publish();
      return result;
    } catch (error) {
      await Promise.allSettled(drafts.drafts.map(({ hidden }) => unlink(hidden)));
      throw isOutOfMemory(error) ? typedError(error) : error;
    } finally {
      for (const draft of drafts.drafts) unfinished.delete(draft);
      if (!unfinished.size) process.off('exit', discardDrafts);
    }
  }

  async add(path: string, chunks: Chunks): Promise<void> {
    const target = await writableTarget(path);
    const hidden = join(dirname(target), `${draftPrefix(process.pid)}${Math.random().toString(36).slice(2)}.tmp`);
    const draft = { path, hidden, target };
    this.drafts.push(draft);
    if (!unfinished.size) process.on('exit', discardDrafts);
    unfinished.add(draft);
    try {
      const file = await open(hidden, 'wx');
      try {
        for (const chunk of chunks) {
          throwIfAborted(this.signal);
          await (chunk.length ? writeAll(file, chunk, this.signal) : setImmediate());
        }
      } finally {
        await file.close();
      }
    } catch (error) {
      throw (error as NodeJS.ErrnoException).syscall ? cannotWrite(path, systemReason(error)) : error;
    }
  }

  private async publish(): Promise<void> {
    // The work may have taken hours since the first target was looked at.
    for (const { path } of this.drafts.slice(1)) await writableTarget(path);
    for (const { path, hidden, target } of this.drafts) {
      await rename(hidden, target).catch((error) => Promise.reject(cannotWrite(path, systemReason(error))));
    }
  }
}

/** For a process that ends in the middle of its work. */
export function discardDrafts(): void {
  for (const { hidden } of unfinished) {
    try {
      unlinkSync(hidden);
    } catch {
      // It has been published, or was not opened yet.
    }
  }
}

/** Removes what a process left beside its outputs when it was killed. */
export async function discardDraftsOf(pid: number, outputs: string[]): Promise<void> {
  const targets = await Promise.all(outputs.map((path) => realpath(path).catch(() => path)));
  for (const folder of new Set(targets.map(dirname))) {
    const left = (await readdir(folder).catch(() => [])).filter((name) => name.startsWith(draftPrefix(pid)));
    await Promise.allSettled(left.map((name) => unlink(join(folder, name))));
  }
}

/** The file appears whole or not at all. */
export function writeWhole(path: string, chunks: Chunks, signal?: AbortSignal): Promise<void> {
  return writeTogether([[path, chunks]], signal);
}

export function writeTogether(files: [path: string, chunks: Chunks][], signal?: AbortSignal): Promise<void> {
  return Drafts.allOrNone(signal, async (drafts) => {
    for (const [path, chunks] of files) await drafts.add(path, chunks);
  });
}

/** `writeFile` would cut a large array into many small writes. */
async function writeAll(file: FileHandle, chunk: Uint8Array | string, signal?: AbortSignal): Promise<void> {
  const bytes = typeof chunk === 'string' ? Buffer.from(chunk) : chunk;
  for (let at = 0; at < bytes.length;) {
    throwIfAborted(signal);
    at += (await file.write(bytes, at, Math.min(bytes.length - at, LARGEST_WRITE))).bytesWritten;
  }
}
