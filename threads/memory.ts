/** How much memory there is, and how shared memory is given back. Only Linux tells of its limits. */
import { readFileSync } from 'node:fs';
import { totalmem } from 'node:os';
import { posix } from 'node:path';
import { sharedInts } from './shared.js';

const MIB = 2 ** 20;

function textOf(path: string): string {
  try {
    return readFileSync(path, 'latin1');
  } catch {
    return '';
  }
}

/** 0 if the process has run out of file descriptors to ask with. */
function residentBytes(): number {
  try {
    return process.memoryUsage.rss();
  } catch {
    return 0;
  }
}

/** The least limit on this process's control group or on one above it, which is where Slurm and systemd set theirs. */
export function groupLimit(root = ''): number {
  const groups = textOf(`${root}/proc/self/cgroup`);
  const older = /^\d+:memory:(.*)/m.exec(groups);
  const [mount, file] = older ? ['/memory', 'memory.limit_in_bytes'] : ['', 'memory.max'];
  let least = Infinity;
  for (let group = (older ?? /^0::(.*)/m.exec(groups))?.[1] ?? '/'; ; group = posix.dirname(group)) {
    least = Math.min(least, Number(textOf(`${root}/sys/fs/cgroup${mount}${group}/${file}`)) || Infinity);
    if (group === posix.dirname(group)) return least;
  }
}

/** What Node and the code take, and what each thread adds. */
const [PROCESS_BYTES, THREAD_BYTES] = [64 * MIB, 32 * MIB];

let physical: number | undefined;

/** The bytes that a job on this many threads can fill before the system kills the process. */
export function usableMemory(threads: number): number {
  physical ??= Math.min(totalmem(), groupLimit());
  return Math.max(physical - PROCESS_BYTES - threads * THREAD_BYTES, physical / 8);
}

/** V8 ends the whole process if its heap cannot grow, so this much address space is left to it. */
const HEAP_ROOM = 192 * MIB;

let addressLimit: number | undefined;

/** The bytes that can still be reserved under `ulimit -v`; Infinity if there is no such limit. */
export function addressSpaceLeft(): number {
  addressLimit ??= Number(/^Max address space +(\d+)/m.exec(textOf('/proc/self/limits'))?.[1] ?? Infinity);
  if (addressLimit === Infinity) return Infinity;
  return addressLimit - HEAP_ROOM - 1024 * Number(/^VmSize:\s+(\d+)/m.exec(textOf('/proc/self/status'))?.[1] ?? 0);
}

/** glibc maps a block this large afresh, untouched, and gives it back. Smaller ones fragment the heap of a warm process. */
const MAPPED_BYTES = 33 * MIB;
const CACHE_LINE = 64;

/** Shared arrays of these lengths that live and die together. The smaller ones are views of one buffer. */
export function sharedArrays<Name extends string>(lengths: Record<Name, number>): Record<Name, Int32Array> {
  const arrays = Object.entries<number>(lengths).map(([name, length]) => {
    return { name, length, bytes: CACHE_LINE * Math.ceil((4 * length) / CACHE_LINE) };
  });
  const total = (some: typeof arrays): number => some.reduce((sum, { bytes }) => sum + bytes, 0);
  const room = addressSpaceLeft();
  if (total(arrays) > room) throw new RangeError('shared array allocation failed');
  const packed = total(arrays.filter(({ bytes }) => bytes < MAPPED_BYTES));
  const common = new SharedArrayBuffer(packed > MIB && room === Infinity ? Math.max(packed, MAPPED_BYTES) : packed);
  const views = {} as Record<Name, Int32Array>;
  let offset = 0;
  for (const { name, length, bytes } of arrays) {
    views[name as Name] = bytes < MAPPED_BYTES ? new Int32Array(common, offset, length) : sharedInts(length);
    if (bytes < MAPPED_BYTES) offset += bytes;
  }
  return views;
}

/*
 * A shared buffer is freed once every thread that saw it has collected its garbage. But V8 does not count shared
 * buffers, and the kernels make little other garbage, so a warm process would pile up gigabytes of dead meshes.
 * Ballast is a private buffer that is never touched: it costs no memory, and V8 counts it.
 */
function ballast(bytes: number): Buffer | undefined {
  try {
    return bytes < addressSpaceLeft() ? Buffer.allocUnsafeSlow(bytes) : undefined;
  } catch {
    // V8 has collected all that it could before it gave up.
  }
}

const weights = new WeakMap<object, Buffer | undefined>();

/** Makes the shared arrays in a result weigh on the collector as private ones would. */
export function weigh(value: unknown): void {
  if (!ArrayBuffer.isView(value)) {
    if (value && typeof value === 'object' && !Array.isArray(value)) Object.values(value).forEach(weigh);
  } else if (value.buffer instanceof SharedArrayBuffer && !weights.has(value.buffer)) {
    weights.set(value.buffer, ballast(value.buffer.byteLength));
  }
}

/** V8 starts a collection when buffers have grown by 64 MiB since the last. */
const PROMPT_BYTES = 72 * MIB;
const GROWTH_BYTES = 32 * MIB;

let lowest = Infinity;

/** For a worker, before and after each job: has its garbage collected if the process has grown since the last time. */
export function collectIfGrown(): void {
  const resident = residentBytes();
  lowest = Math.min(lowest, resident);
  if (resident < lowest + GROWTH_BYTES) return;
  lowest = Infinity;
  ballast(PROMPT_BYTES);
}
