import { basename, extname } from 'node:path';
import { Status } from './command.js';
import { commandNamed, PROGRAMS } from './commands.js';
import { beforeFiles, parse } from './parse.js';

const HELP = ['-h', '--help'];
const VERSION = ['-v', '--version'];

/**
 * Runs a command line and returns its exit status.
 * @param executable The path that the program was started by. A link named after a GRUMMP program stands for it.
 */
export async function main(executable: string, args: string[]): Promise<number> {
  const link = basename(executable, extname(executable));
  const [name = 'help', ...words] = commandNamed(link, PROGRAMS) ? [link, ...args] : args;
  const flags = beforeFiles(words);

  if (args.length === 1 && VERSION.includes(args[0])) return show((await import('./help.js')).version());
  const isHelp = name === 'help' || HELP.includes(name);
  const topic = isHelp ? words.find((word) => !HELP.includes(word)) : name;
  if (topic === undefined) return show((await import('./help.js')).overview());

  const named = commandNamed(topic);
  if (!named) return complain((await import('./mistakes.js')).unknownCommand(topic), flags);
  if (isHelp || flags.some((word) => HELP.includes(word))) return show((await import('./help.js')).helpOn(named));

  const command = parse(named, words);
  if (!command) return complain((await import('./mistakes.js')).mistakeIn(named, words), flags);
  return command.execute();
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
