/** Why a command line was not understood, and what may have been meant. */
import { quoted } from '../io/wording.js';
import type { NamedCommand } from './command.js';
import { nameOf, PROGRAMS, VERBS } from './commands.js';
import { isFile } from './grummp/files.js';
import { MISSING_FLAGS } from './grummp/meshing-flags.js';
import { MESHING_PROGRAMS } from './grummp/meshing.js';
import { bindValues } from './parse.js';
import { type FlagSyntax, syntaxOf } from './syntax.js';

/** What the library and other meshers call the verbs. */
const SYNONYMS = new Map([
  ['generate', 'mesh'],
  ['refine', 'adapt'],
  ['optimize', 'improve'],
  ['version', '--version'],
]);

const isFlag = (word: string): boolean => /^-./.test(word);
const isValue = (word = ''): boolean => word !== '' && !isFlag(word);

export function unknownCommand(word: string): string {
  const meant = SYNONYMS.get(word) ?? nearest(word, [...[...VERBS, ...PROGRAMS].map(nameOf), '--help', '--version']);
  let advice = meant ? ` Did you mean ${meant}?` : '';
  if (isFile(word)) advice = ` Did you mean 'meshloom mesh ${word}'?`;
  else if (isFlag(word) && !meant?.startsWith('-')) advice = ' The command comes before its flags.';
  return `${quoted(word)} is not a command.${advice} See 'meshloom --help'.`;
}

/** @param words What follows the command's name. */
export function mistakeIn(command: NamedCommand, words: string[]): string {
  const mistake = firstMistake(command, bindValues(command, words));
  return `${mistake}${mistake.endsWith('?') ? '' : '.'} See 'meshloom ${nameOf(command)} --help'.`;
}

function firstMistake(command: NamedCommand, words: string[]): string {
  const { files, flags } = syntaxOf(command);
  const named: string[] = [];
  const given = new Set<FlagSyntax>();
  for (const rest = [...words]; rest.length;) {
    const word = rest.shift()!;
    if (word === '--') named.push(...rest.splice(0));
    else if (!isFlag(word)) named.push(word);
    else {
      const [name, value] = word.split(/=(.*)/s);
      const flag = flags.find((flag) => spellings(flag).includes(name));
      if (!flag) return unknownFlag(name, command, flags);
      if (!flag.value && value !== undefined) return `${name} takes no value`;
      const lacksValue = flag.value && (value === undefined ? !isValue(rest.shift()) : value === '');
      if (lacksValue) return `${name} needs a value, as in ${name} ${flag.value}`;
      given.add(flag);
    }
  }

  if (named.includes('')) return "a file's name is empty";
  const missing = flags.find((flag) => flag.required && !given.has(flag));
  if (missing)
    return `${missing.names[0]} is required, as in ${missing.names[0]} ${named[files.length] ?? missing.value}`;
  if (named.length < files.length) return `${nameOf(command)} needs ${files.slice(named.length).join(' and ')}`;
  const takes = files.length ? `${files.join(' and ')} alone` : 'only flags';
  return `${quoted(named[files.length])} is one word too many: ${nameOf(command)} takes ${takes}`;
}

/** The parser takes `--no-quads` for the absence of `--quads`. */
const spellings = ({ names, value }: FlagSyntax): string[] =>
  value ? names : names.flatMap((name) => [name, name.replace(/^--(?!no-)/, '--no-')]);

function unknownFlag(flag: string, command: NamedCommand, own: FlagSyntax[]): string {
  if (MESHING_PROGRAMS.includes(command) && flag in MISSING_FLAGS) {
    return `GRUMMP's ${flag} is not supported: ${MISSING_FLAGS[flag]}`;
  }
  const lacks = `${nameOf(command)} has no flag ${flag}`;
  const hasFlag = (other: NamedCommand): boolean => syntaxOf(other).flags.some(({ names }) => names.includes(flag));
  const isProgramFlag = PROGRAMS.includes(command) && !flag.startsWith('--');
  const others = (isProgramFlag ? PROGRAMS : VERBS).filter(hasFlag).map(nameOf);
  if (others.length) return `${lacks}, which is for ${others.join(', ')}`;
  const meant = nearest(
    flag,
    own.flatMap(({ names }) => names.filter((name) => name.startsWith('--'))),
  );
  return meant ? `${lacks}. Did you mean ${meant}?` : lacks;
}

/** The name that is a few slips from the word, or else one that holds it. Case and dashes do not count. */
function nearest(word: string, names: string[]): string | undefined {
  const bare = (text: string): string => text.toLowerCase().replace(/[-_]/g, '');
  const typed = bare(word);
  if (typed.length < 3) return undefined;
  const slips = names.map((name) => slipsBetween(typed, bare(name)));
  const fewest = Math.min(...slips);
  if (fewest <= typed.length / 3) return names[slips.indexOf(fewest)];
  return names.find((name) => bare(name).startsWith(typed)) ?? names.find((name) => bare(name).includes(typed));
}

/** The fewest letters added, dropped, changed or swapped with a neighbour that turn one word into the other. */
function slipsBetween(a: string, b: string): number {
  // table[i][j] is the answer for the first i letters of a and the first j of b.
  const table = Array.from({ length: a.length + 1 }, (_, i) => Array.from({ length: b.length + 1 }, (_, j) => i + j));
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const changed = table[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]);
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? table[i - 2][j - 2] + 1 : Infinity;
      table[i][j] = Math.min(table[i - 1][j] + 1, table[i][j - 1] + 1, changed, swapped);
    }
  }
  return table[a.length][b.length];
}
