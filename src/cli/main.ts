import { createRequire } from 'node:module';
import { parse } from 'node:path';
import { Builtins, Cli, type Command } from 'clipanion';
import { ADAPT_COMMANDS } from './verbs/adapt.js';
import { BatchCommand } from './verbs/batch.js';
import { CheckCommand } from './verbs/check.js';
import { CLASSIC_COMMANDS } from './grummp/meshing.js';
import { COARSEN_COMMANDS } from './verbs/coarsen.js';
import { ConvertCommand } from './verbs/convert.js';
import { bindValues } from './flags/flag.js';
import { INSERT_COMMANDS } from './verbs/insert.js';
import { INTERPOLATE_COMMANDS } from './verbs/interpolate.js';
import { Status } from './command.js';
import { ImproveCommand, MeshCommand } from './verbs/mesh.js';
import { lines } from './summary.js';
import { TRANSLATE_COMMANDS } from './grummp/translate.js';
import { VIEW_COMMANDS } from './verbs/view.js';

const COMMANDS = [
  MeshCommand,
  ImproveCommand,
  ...ADAPT_COMMANDS,
  ...COARSEN_COMMANDS,
  ...INSERT_COMMANDS,
  ConvertCommand,
  CheckCommand,
  ...VIEW_COMMANDS,
  BatchCommand,
  ...INTERPOLATE_COMMANDS,
  ...CLASSIC_COMMANDS,
  ...TRANSLATE_COMMANDS,
];
const VERBS = COMMANDS.map(({ paths }) => paths[0][0]);

/** In place of the parser's own, which buries each command under all its flags. */
function overview(): string {
  const rows = COMMANDS.map(({ usage }, i) => `  ${VERBS[i].padEnd(13)}${usage!.description}`);
  return lines(['Usage: meshloom COMMAND ...', '', ...rows, '', "'meshloom COMMAND --help' lists a command's flags."]);
}

/**
 * Runs a command line and returns its exit status.
 * @param executable The path that the program was started by. A link named after a GRUMMP program stands for it.
 */
export async function main(executable: string, args: string[]): Promise<number> {
  const { name } = parse(executable);
  const words = /^(tri|tetra|\w+[23]d)$/.test(name) && VERBS.includes(name) ? [name, ...args] : args;
  const { version, description } = createRequire(import.meta.url)('../../../package.json');
  const [verb] = words;
  // Building the parser takes longer with every flag, so it gets only the command that is named.
  const named = COMMANDS.filter((_, i) => VERBS[i] === verb);
  const cli = Cli.from([...(named.length ? named : COMMANDS), Builtins.HelpCommand, Builtins.VersionCommand], {
    binaryName: 'meshloom',
    binaryLabel: description,
    binaryVersion: version,
    enableColors: Boolean(process.stdout.isTTY && process.stdout.hasColors()),
  });
  // A reader that leaves early, as `head` does, must not cost the mesh.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

  if (words.length <= 1 && [undefined, 'help', '--help', '-h'].includes(verb)) {
    process.stdout.write(`${description} - ${version}\n\n${overview()}`);
    return Status.Done;
  }
  let command: Command;
  try {
    command = cli.process({ input: verb === 'help' ? [...words.slice(1), '--help'] : bindValues(words) });
  } catch (error) {
    // The parser follows its first line with the synopsis of every command that might have been meant.
    const complaint = VERBS.includes(verb)
      ? `${(error as Error).message.split('\n')[0]} See 'meshloom ${verb} --help'.`
      : `${JSON.stringify(verb)} is not a command (${VERBS.join(', ')}). See 'meshloom --help'.`;
    process.stderr.write(`meshloom: ${complaint}\n`);
    return Status.Refused;
  }
  return cli.run(command, Cli.defaultContext);
}
