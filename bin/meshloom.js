#!/usr/bin/env node
const { isFresh, load } = require('./bundles.js');

const [, executable, ...args] = process.argv;
// A batch starts its processes from the plain modules.
const program = args[0] !== 'batch' && isFresh() ? load('./cli.js') : import('../dist/src/cli/start.js');
Promise.resolve(program).then(async ({ start }) => (process.exitCode = await start(executable, args)));
