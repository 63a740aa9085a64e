/** Between the words of a command line and the library's options. */
import { type MeshloomError, refuseOption } from '../../errors.js';
import { quoted } from '../../io/wording.js';
import type { OptionName } from '../../pipeline/options/options.js';

/** A row of a command's table of flags. It takes a number, unless `parse` or `sets` says otherwise. */
export interface Flag {
  /** As in `-t,--threads`. Messages use the last. */
  names: string;
  /** It opens with the name of the flag's value, if it takes one, as in `<N> Threads that ...`. */
  description: string;
  option?: OptionName;
  /** The option's value for the number given; by default that number. */
  value?: (given: number) => unknown;
  /** It takes text, and this gives the option's value, or without an `option` several options. It may read a file. */
  parse?: (text: string, flag: string) => unknown;
  /** It may be repeated, which is the same as a list with commas. */
  repeats?: true;
  /** It takes nothing, and sets its option to this. */
  sets?: boolean;
  /** What to tell the user who gave this number, if it is not taken as it stands. */
  note?: (given: number) => string | false;
}

const nameOf = ({ names }: Pick<Flag, 'names'>): string => names.split(',').at(-1)!;

/** The value of a flag's option for what was typed. */
export function settingOf(flag: Flag, given: string | true): unknown {
  if (given === true) return flag.sets;
  if (flag.parse) return flag.parse(given, nameOf(flag));
  const number = numberFor(nameOf(flag), given)!;
  return flag.value ? flag.value(number) : number;
}

/** The number given for a flag, if any. Its range is the library's to check. */
export function numberFor(flag: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (!/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text)) refuseOption(`${flag} needs a number, not ${quoted(text)}`);
  return Number(text);
}

/** Reads a list such as `1:2,3:4`, with as many numbers in each item as `form` has words. */
export function tuplesFor(flag: string, text: string, form: string): number[][] {
  const split = (item: string): string[] => item.split(/[:=]/).map((word) => word.trim());
  return text.split(',').map((item) => {
    if (split(item).length !== split(form).length) refuseOption(`${flag} needs ${form}, not ${quoted(item)}`);
    return split(item).map((word) => numberFor(flag, word)!);
  });
}

/** An error's message with flags in place of option names, which open a message or stand before their value. */
export function inFlagNames({ code, message }: Pick<MeshloomError, 'code' | 'message'>, flags: Flag[]): string {
  const flagOf = (word: string): string => nameOf(flags.findLast(({ option }) => option === word) ?? { names: word });
  return code === 'INVALID_OPTION'
    ? message.replace(/^\w+(?= must| applies| has| does)|\w+(?=, \d)|(?<=(only|given) with (\w+ or )?)\w+/g, flagOf)
    : message;
}
