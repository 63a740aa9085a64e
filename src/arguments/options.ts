/** What every function of the library asks of its path and its options. */
import { refuseOption } from '../errors.js';
import { isRecord, shown } from './forms.js';

export function checkPath(path: string): void {
  if (typeof path !== 'string' || !path) refuseOption(`a path must be a string that is not empty, not ${shown(path)}`);
}

/**
 * Refuses options that are no object, that the function does not have, or whose `signal` or `onProgress` is none.
 * An option that is undefined counts as absent.
 */
export function checkNames(callee: string, options: object, known: string[]): void {
  if (!isRecord(options) || options instanceof AbortSignal) {
    refuseOption(
      `the options of ${callee} must be an object, not ${options instanceof AbortSignal ? 'a bare signal' : shown(options)}`,
    );
  }
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || known.includes(name)) continue;
    refuseOption(`${callee} has no option named ${name}; it takes ${known.join(', ')}`);
  }
  const { signal, onProgress } = options;
  if (signal !== undefined && !(signal instanceof AbortSignal)) {
    refuseOption(`signal must be an AbortSignal, not ${shown(signal)}`);
  }
  if (onProgress !== undefined && typeof onProgress !== 'function') {
    refuseOption(`onProgress must be a function, not ${shown(onProgress)}`);
  }
}
