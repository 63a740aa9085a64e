/** What every function of the library asks of its options. */
import { refuseOption } from '../../errors.js';

/** A value in a message. It never throws, whatever the value is. */
export function shown(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}...` : value);
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof Promise) return 'a promise';
  return Array.isArray(value) || ArrayBuffer.isView(value) ? 'an array' : 'an object';
}

/**
 * Refuses options that are no object, that the function does not have, or whose `signal` or `onProgress` is none.
 * An option that is undefined counts as absent.
 */
export function checkNames(callee: string, options: object, known: string[]): void {
  if (shown(options) !== 'an object' || options instanceof AbortSignal) {
    refuseOption(`the options of ${callee} must be an object such as { signal }, not ${shown(options)}`);
  }
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || known.includes(name)) continue;
    refuseOption(`${callee} has no option named ${name}; it takes ${known.join(', ')}`);
  }
  const { signal, onProgress } = options as Record<string, unknown>;
  if (signal !== undefined && !(signal instanceof AbortSignal)) {
    refuseOption(`signal must be an AbortSignal, not ${shown(signal)}`);
  }
  if (onProgress !== undefined && typeof onProgress !== 'function') {
    refuseOption(`onProgress must be a function, not ${shown(onProgress)}`);
  }
}
