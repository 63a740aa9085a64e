import type { NamedCommand } from './job.js';

export const VIEW_COMMANDS: NamedCommand[] = [];
