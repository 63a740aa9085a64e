/** Typed arrays in shared memory. Views have a fixed length: length-tracking ones are several times slower. */

/** A zeroed array that every thread can see. Pages cost nothing until they are touched. */
export const sharedInts = (length: number): Int32Array => new Int32Array(new SharedArrayBuffer(4 * length));
export const sharedBytes = (length: number): Uint8Array => new Uint8Array(new SharedArrayBuffer(length));
export const sharedDoubles = (length: number): Float64Array => new Float64Array(new SharedArrayBuffer(8 * length));

/** A private copy of a scratch array, at least twice as long and with room for `length` elements. */
export function enlarged<T extends Int32Array | Float64Array>(array: T, length: number): T {
  const copy = new (array.constructor as new (length: number) => T)(Math.max(length, 2 * array.length));
  copy.set(array);
  return copy;
}

/** An error keeps its message on the way between threads, but not its code. */
const NO_MEMORY =
  /allocation failed|failed to allocate|out of memory|unable to deserialize|maximum size exceeded|invalid string length/i;

/** Whether the system or V8 refused memory: for an array, a message, a table, a string or a worker's heap. */
export const isOutOfMemory = (error: unknown): boolean =>
  error instanceof Error && error.name !== 'MeshloomError' && NO_MEMORY.test(error.message);
