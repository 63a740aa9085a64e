import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { parseDecimal } from '../../../dist/src/io/read/decimal.js';

const parse = (text) => parseDecimal(Buffer.from(`1${text}1`), 1, text.length + 1);

test('a number rounds as the language rounds it', () => {
  const spellings = fc.stringMatching(/^[+-]?(\d{1,20}\.?\d{0,20}|\.\d{1,20})([eEdD][+-]?\d{1,3})?$/);
  const agrees = (text) => Object.is(parse(text), Number(text.replace(/d/i, 'e')));
  fc.assert(fc.property(spellings, agrees), { seed: 1, numRuns: 10000 });
});

test('anything else is no number', () => {
  for (const text of ['', '-', '.', 'e5', '1e', '1e+', '1.2.3', '0x10', '1,5', 'nan', 'Infinity', '1e2.0', '--1']) {
    assert.ok(Number.isNaN(parse(text)), text);
  }
});

test.run();
