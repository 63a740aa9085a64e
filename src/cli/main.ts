import { parse } from 'node:path';
import { Cli, type Command } from 'clipanion';
import { type NamedCommand, Status } from './command.js';
import { commandNamed, PROGRAMS } from './commands.js';

const HELP = ['-h', '--help'];
const VERSION = ['-v', '--version'];

/**
 * Runs a command line and returns its exit status.
 * @param executable The path that the program was started by. A link named after a GRUMMP program stands for it.
 */
export async function main(executable: string, args: string[]): Promise<number> {
  const link = parse(executable).name;
  const [name = 'help', ...words] = commandNamed(link, PROGRAMS) ? [link, ...args] : args;
  const end = words.includes('--') ? words.indexOf('--') : words.length;
  const [flags, files] = [words.slice(0, end), words.slice(end)];
  // A reader that leaves early, as `head` does, must not cost the mesh.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

  const help = () => import('./help.js');
  if (args.length === 1 && VERSION.includes(args[0])) return show((await help()).version());
  const isHelp = name === 'help' || HELP.includes(name);
  const topic = isHelp ? words.find((word) => !HELP.includes(word)) : name;
  if (topic === undefined) return show((await help()).overview());

  const mistakes = () => import('./mistakes.js');
  const named = commandNamed(topic);
  if (!named) return complain((await mistakes()).unknownCommand(topic), flags);
  if (isHelp || flags.some((word) => HELP.includes(word))) return show((await help()).helpOn(named));

  // Building the parser takes longer with every flag, so it gets only the command that is named.
  const cli = Cli.from(named);
  const bound = bindValues(flags, named);
  const command = bound.some(isCluster) ? undefined : parsed(cli, [name, ...bound, ...files]);
  if (!command) return complain((await mistakes()).mistakeIn([...bound, ...files], named), flags);
  return cli.run(command, Cli.defaultContext);
}

/**
 * Rewrites `-r8` and `-r -1` as `-r=8` and `-r=-1`, since the parser takes `-r8` and `-1` for flags. GRUMMP's programs
 * also take `-Owsmf5`; after a verb, such a word is more likely a long flag that lacks a dash.
 */
function bindValues(words: string[], command: NamedCommand): string[] {
  const joined = PROGRAMS.includes(command) ? /^(-[a-z])(?=[^=])/i : /^(-[a-z])(?=[\d.])/i;
  const bound: string[] = [];
  for (const word of words) {
    if (/^-[\d.]/.test(word) && /^--?[a-z][a-z-]*$/i.test(bound.at(-1) ?? '')) bound.push(`${bound.pop()}=${word}`);
    else bound.push(word.replace(joined, '$1='));
  }
  return bound;
}

/** The parser would take `-tr` for `-t -r`, and leave both without a value. */
const isCluster = (word: string): boolean => /^-[a-z]{2}/i.test(word);

function parsed(cli: Cli, words: string[]): Command | undefined {
  try {
    return cli.process(words);
  } catch {
    return undefined;
  }
}

function show(text: string): Status {
  process.stdout.write(text);
  return Status.Done;
}

function complain(message: string, flags: string[]): Status {
  const error = { code: 'INVALID_OPTION', message };
  if (flags.includes('--json')) process.stdout.write(`${JSON.stringify({ error })}\n`);
  process.stderr.write(`meshloom: ${message}\n`);
  return Status.Refused;
}
