import type { NamedCommand } from './job.js';

export const INTERPOLATE_COMMANDS: NamedCommand[] = [];
