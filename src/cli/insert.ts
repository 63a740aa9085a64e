import type { NamedCommand } from './job.js';

export const INSERT_COMMANDS: NamedCommand[] = [];
