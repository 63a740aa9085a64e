/** From the words after a command's name to the command, ready to run. */
import { Cli } from 'clipanion';
import type { NamedCommand, WatchedCommand } from './command.js';
import { nameOf, PROGRAMS } from './commands.js';

/** The words up to `--`, after which nothing is a flag. */
export const beforeFiles = (words: string[]): string[] => words.slice(0, [...words, '--'].indexOf('--'));

/**
 * Rewrites `-r8` and `-r -1` as `-r=8` and `-r=-1`, since the parser takes `-r8` and `-1` for flags. GRUMMP's programs
 * also take `-Owsmf5`; after a verb, such a word is more likely a long flag that lacks a dash.
 */
export function bindValues(command: NamedCommand, words: string[]): string[] {
  const joined = PROGRAMS.includes(command) ? /^(-[a-z])(?=[^=])/i : /^(-[a-z])(?=[\d.])/i;
  const flags = beforeFiles(words);
  const bound: string[] = [];
  for (const word of flags) {
    if (/^-[\d.]/.test(word) && /^--?[a-z][a-z-]*$/i.test(bound.at(-1) ?? '')) bound.push(`${bound.pop()}=${word}`);
    else bound.push(word.replace(joined, '$1='));
  }
  return [...bound, ...words.slice(flags.length)];
}

/** The parser would take `-tr` for `-t -r` without their values, and an unset shell variable for a file's name. */
const isMisread = (word: string): boolean => /^(-[a-z]{2}|-[a-z-]+=$|$)/i.test(word);

/** Undefined if the words hold a mistake. */
export function parse(command: NamedCommand, words: string[]): WatchedCommand | undefined {
  const bound = bindValues(command, words);
  if (beforeFiles(bound).some(isMisread)) return undefined;
  // Building the parser takes longer with every flag, so it gets only this command.
  const parser = Cli.from(command);
  try {
    return parser.process([nameOf(command), ...bound]) as WatchedCommand;
  } catch {
    return undefined;
  }
}
