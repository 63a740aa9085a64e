/** What a command takes, as the parser knows it. */
import { Cli } from 'clipanion';
import type { NamedCommand } from './command.js';

export interface FlagSyntax {
  names: string[];
  /** The name of its value, such as `FILE`, if it takes one. */
  value?: string;
  description: string;
  required: boolean;
}

export interface Syntax {
  /** The names of the files that follow the command. One that ends in `...` stands for any number. */
  files: string[];
  flags: FlagSyntax[];
  /** In lines that fit a terminal. */
  details: string;
}

export function syntaxOf(command: NamedCommand): Syntax {
  const { usage, options, details = '' } = Cli.from(command, { binaryName: 'meshloom' }).definition(command)!;
  const [, , ...files] = usage.split(' ');
  return {
    files: files.map((file) => (file === '...' ? 'FILES...' : file.slice(1, -1).toUpperCase())),
    flags: options.map(({ nameSet, definition, description = '', required }) => {
      const [named = '', value = 'VALUE'] = /^<(.*?)> /.exec(description) ?? [];
      return {
        names: nameSet,
        value: definition.includes(' ') ? value : undefined,
        description: description.slice(named.length),
        required,
      };
    }),
    details,
  };
}
