import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { parseScript } from '../../dist/src/improve/script.js';

const WORDS = {
  wi: { action: 'swap', criterion: 'insphere' },
  wm: { action: 'swap', criterion: 'greatest-angle' },
  WS: { action: 'swap', criterion: 'sine' },
  mf1: { action: 'smooth', objective: 'least-angle' },
  mf2: { action: 'smooth', objective: 'greatest-angle' },
  mf3: { action: 'smooth', objective: 'least-cosine' },
  Mf4: { action: 'smooth', objective: 'greatest-cosine' },
  mf5: { action: 'smooth', objective: 'sine' },
  r: { action: 'repair', insertion: false },
  R: { action: 'repair', insertion: true },
  n: [],
  ' ': [],
};
const words = fc.array(fc.constantFrom(...Object.keys(WORDS)));

test('a script is the steps of its words, in order', () =>
  fc.assert(
    fc.property(words, (list) =>
      assert.equal(
        parseScript(list.join('')),
        list.flatMap((word) => WORDS[word]),
      ),
    ),
    { seed: 1 },
  ));

test('a refusal marks the first character that does not fit', () => {
  const faults = fc.constantFrom(['', 'x'], ['w', 'q'], ['m', '5'], ['mf', '0'], ['mf', '6'], ['mf5', '5']);
  fc.assert(
    fc.property(words, faults, (list, [opening, fault]) => {
      const good = list.join('') + opening;
      assert.throws(
        () => parseScript(`${good}${fault}ws`),
        ({ code, message }) =>
          code === 'INVALID_OPTION' &&
          message.includes(`"${fault}" at position ${good.length + 1}`) &&
          message.endsWith(`\n  ${good}${fault}ws\n  ${' '.repeat(good.length)}^`),
      );
    }),
    { seed: 1 },
  );
});

test('a script that stops within a word is refused at its end', () => {
  for (const script of ['w', 'wsm', 'mf']) assert.throws(() => parseScript(script), /its end at position/);
});

test.run();
