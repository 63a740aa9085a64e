import type { NamedCommand } from './job.js';

export const ADAPT_COMMANDS: NamedCommand[] = [];
