/** Seeded damage to files, and what a reader may answer to it. */
import * as assert from 'uvu/assert';

/** Gives whole numbers below its argument. */
export function dice(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return (count) => {
    state = (state + 0x6d2b79f5) | 0;
    let bits = Math.imul(state ^ (state >>> 15), state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return Math.floor((((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32) * count);
  };
}

export const pick = (roll, list) => list[roll(list.length)];

const NUMBERS = '0 1 -1 2 3 4 7 99 0.5 -0 1e308 1e-320 1e999 nan 65536 50000000 2147483647 -2147483648 4294967296 1e18';
const WORDS = [...NUMBERS.split(' '), '', '"', '#', ',', '<', '>', '*', '=', '\0', '\xff', 'constructor', '__proto__'];
const INTEGERS = [0, 1, -1, 3, 255, 65536, 50000000, 2 ** 31 - 1, -(2 ** 31), 0x7ff00000];

function changeOne(roll, text, pattern, change) {
  const found = [...text.matchAll(pattern)];
  if (!found.length) return text;
  // Headers decide the most.
  const { 0: old, index } = found[roll(roll(3) ? found.length : Math.min(found.length, 24))];
  return text.slice(0, index) + change(old, pick(roll, found)[0]) + text.slice(index + old.length);
}

const [NUMBER, WORD, LINE, BYTE] = [/-?\d[\d.e-]*/g, /[\w$.]+/g, /.*\n/g, /[^]/g];
const MUTATIONS = [
  (roll, text) => changeOne(roll, text, NUMBER, () => pick(roll, NUMBERS.split(' '))),
  (roll, text) => changeOne(roll, text, NUMBER, (old) => Number(old) + pick(roll, [-1, 1])),
  (roll, text) => changeOne(roll, text, NUMBER, (_, other) => other),
  (roll, text) =>
    changeOne(roll, text, WORD, (old, other) => pick(roll, [other, `${old} ${other}`, pick(roll, WORDS)])),
  (roll, text) => changeOne(roll, text, LINE, (old, other) => pick(roll, ['', old + old, other, other + old])),
  (roll, text) => changeOne(roll, text, BYTE, () => pick(roll, ['', String.fromCharCode(roll(256))])),
  (roll, text) => text.slice(0, roll(text.length)),
  (roll, text) => {
    const [at, word] = [roll(roll(2) ? text.length : 128), Buffer.alloc(4)];
    word[roll(2) ? 'writeInt32LE' : 'writeInt32BE'](pick(roll, INTEGERS));
    return text.slice(0, at) + word.toString('latin1') + text.slice(at + 4);
  },
];

/** One change, or now and then a few. */
export function mutated(roll, content) {
  let text = Buffer.from(content).toString('latin1');
  do text = pick(roll, MUTATIONS)(roll, text);
  while (!roll(4));
  return Buffer.from(text, 'latin1');
}

/** The result, or undefined for a refusal that is typed and short. */
export async function resultOrRefusal(promise, label) {
  try {
    return await promise;
  } catch (error) {
    assert.ok(error.name === 'MeshloomError' && error.code !== 'INTERNAL', `${label}: ${error.stack}`);
    assert.ok(error.message.length < 1000, `${label}: a message of ${error.message.length} characters`);
    return undefined;
  }
}
