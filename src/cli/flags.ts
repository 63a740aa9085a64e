/** Between the words of a command line and the library's options. */
import { MeshloomError } from '../errors.js';
import type { GenerateOptions } from '../pipeline/options.js';

export type FlagNames = Partial<Record<keyof GenerateOptions, string>>;

export function refuse(message: string): never {
  throw new MeshloomError('INVALID_OPTION', message);
}

/** The number given for a flag, if any. Its range is the library's to check. */
export function numberFor(flag: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (!/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text))
    refuse(`${flag} needs a number, not ${JSON.stringify(text)}`);
  return Number(text);
}

/** An error's message with flags in place of option names. A refused option's name comes first in its message. */
export function inFlagNames({ code, message }: MeshloomError, flags: FlagNames): string {
  const flagOf = (word: string): string => (Object.hasOwn(flags, word) && flags[word as keyof FlagNames]) || word;
  if (code === 'INVALID_OPTION') return message.replace(/^\w+(?= )/, flagOf);
  return code === 'LIMIT_REACHED' ? message.replace(/\b[a-z]+[A-Z]\w+/g, flagOf) : message;
}
