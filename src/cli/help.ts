/** In place of the parser's own help, which names no values and buries each command under all its flags. */
import { createRequire } from 'node:module';
import type { NamedCommand } from './command.js';
import { nameOf, PROGRAMS, VERBS } from './commands.js';
import { lines } from './summary.js';
import { type FlagSyntax, syntaxOf } from './syntax.js';

const WIDTH = 100;
/** What most runs need stands first, and what every command has stands last. */
const RANKS: Record<string, number> = { '-i': -3, '-z': -2, '-o': -1, '--json': 1, '--quiet': 1 };

const manifest: { version: string; description: string } = createRequire(import.meta.url)('../../../package.json');

export const version = (): string => `${manifest.version}\n`;

export function overview(): string {
  const list = (commands: NamedCommand[]): string[] =>
    commands.map((command) => `  ${nameOf(command).padEnd(13)}${command.usage!.description}`);
  return lines([
    `meshloom ${manifest.version}`,
    manifest.description,
    '',
    'Usage: meshloom COMMAND ...',
    '',
    ...list(VERBS),
    '',
    "GRUMMP's programs, with its flags and file names. A link of the same name to meshloom works too.",
    '',
    ...list(PROGRAMS),
    '',
    "'meshloom COMMAND --help' lists a command's flags.",
  ]);
}

export function helpOn(command: NamedCommand): string {
  const { description, examples = [] } = command.usage!;
  const { files, flags, details } = syntaxOf(command);
  const sorted = flags.toSorted((a, b) => (RANKS[a.names[0]] ?? 0) - (RANKS[b.names[0]] ?? 0));
  const required = sorted.filter((flag) => flag.required).map(({ names, value }) => `${names[0]} ${value}`);
  return lines([
    description!,
    '',
    `Usage: ${['meshloom', nameOf(command), ...files, ...required, '[FLAGS]'].join(' ')}`,
    '',
    details.replace(/ +$/gm, ''),
    'Flags:',
    ...flagLines(sorted),
    '',
    'Examples:',
    ...examples.flatMap(([purpose, line]) => [`  ${purpose}`, `    $ ${line.replace('$0', 'meshloom')}`]),
  ]);
}

function flagLines(flags: FlagSyntax[]): string[] {
  const heads = flags.map(({ names, value }) => `  ${names.join(', ')}${value ? ` ${value}` : ''}  `);
  const indent = Math.max(...heads.map((head) => head.length));
  const row = new RegExp(`\\S.{0,${WIDTH - indent - 1}}(?=\\s|$)`, 'g');
  return flags.flatMap(({ description }, i) =>
    description.match(row)!.map((text, k) => (k ? '' : heads[i]).padEnd(indent) + text),
  );
}
