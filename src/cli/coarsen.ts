import type { NamedCommand } from './job.js';

export const COARSEN_COMMANDS: NamedCommand[] = [];
