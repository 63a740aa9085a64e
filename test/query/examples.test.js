import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { projectFile, scratch } from '../support/files.js';

for (const page of ['queries', 'interpolation']) {
  test(`the examples of docs/${page}.md run, and their assertions hold`, async () => {
    const blocks = [...readFileSync(projectFile(`docs/${page}.md`), 'utf8').matchAll(/^```js\n([^]*?)^```/gm)];
    const library = JSON.stringify(pathToFileURL(projectFile('dist/src/index.js')));
    const program = blocks
      .map(([, code]) => code)
      .join('\n')
      .replace("'meshloom'", library);
    assert.match(program, /^assert\./m);
    await import(pathToFileURL(join(scratch({ 'examples.mjs': program }), 'examples.mjs')));
  });
}

test.run();
