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

/** Rewrites `-r8` and `-r -1` as `-r=8` and `-r=-1`, since the parser takes `-r8` and `-1` for flags. */
export function bindValues(words: string[]): string[] {
  const end = words.includes('--') ? words.indexOf('--') : words.length;
  const bound: string[] = [];
  for (const word of words.slice(0, end)) {
    if (/^-[\d.]/.test(word) && /^--?[a-z][a-z-]*$/i.test(bound.at(-1) ?? '')) bound.push(`${bound.pop()}=${word}`);
    else bound.push(word.replace(/^(-[a-z])(?=[\d.])/i, '$1='));
  }
  return [...bound, ...words.slice(end)];
}

/** An error's message with flags in place of option names, which open a message or stand before their value. */
export function inFlagNames({ code, message }: MeshloomError, flags: FlagNames): string {
  const flagOf = (word: string): string => (Object.hasOwn(flags, word) && flags[word as keyof FlagNames]) || word;
  return code === 'INVALID_OPTION' ? message.replace(/^\w+(?= must| applies)|\w+(?=, \d)/g, flagOf) : message;
}
