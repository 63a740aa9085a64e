/** These suites harm or watch their whole process, so each gets its own. */
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { sabotaged } from './sabotaged.js';

async function passes(file, flags) {
  const { status, stdout, stderr } = await sabotaged(`test/faults/${file}`, { flags });
  assert.is(status, 0, stdout + stderr);
  // A process with nothing left to wait for ends quietly in the middle of a test.
  assert.match(stdout, /Passed:\s+[1-9]/);
  if (process.env.PHASES || process.env.CALLS) console.log(stdout);
}

test('a library call survives faults', () => passes('library.alone.js', '--max-old-space-size=64'));

(process.platform === 'linux' ? test : test.skip)('library calls leak nothing', () => passes('leaks.alone.js'));

test.run();
