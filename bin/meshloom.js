#!/usr/bin/env node
import { warmUp } from '../dist/threads/pool.js';

// The leader starts on another core while this thread loads the commands and reads the input.
warmUp(new URL('../dist/src/pipeline/worker.js', import.meta.url), 1);
const { main } = await import('../dist/src/cli/main.js');
process.exitCode = await main(process.argv[1], process.argv.slice(2));
