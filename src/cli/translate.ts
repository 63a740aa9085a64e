import type { NamedCommand } from './job.js';

export const TRANSLATE_COMMANDS: NamedCommand[] = [];
