/** Seeded damage to files. */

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

const NUMBERS =
  `0 1 -1 2 3 4 7 99 0.5 -0 1e-9 1.0000001 0.9999999999999999 1e18 1e35 1e-100 1e200 -1e308 1e308 1e-320 1e999
nan 65536 50000000 2147483647 -2147483648 4294967296`.split(/\s/);
const WORDS = [...NUMBERS, ...'"\'#,;<>*=\\/$\0\x1b\xff\n\r', '', 'constructor', '__proto__'];
const INTEGERS = [0, 1, -1, 2, 3, 4, 255, 65536, 50000000, 2 ** 31 - 1, -(2 ** 31), 0x7ff00000, 0x7fe00000, 0x7fc00000];
const [NUMBER, WORD, LINE, BYTE] = [/-?\d[\d.e-]*/g, /[\w$.]+/g, /^.*\n/gm, /[^]/g];
const BLOCK = /^(.*\n){2,12}?(?![-\d])/gm;
/** The last is enough for time or memory that grows with the square of a file's length to show. */
const SWOLLEN_BYTES = [2 ** 12, 2 ** 15, 2 ** 18];

/** The first match from a random place on. Headers decide the most, so they are favoured. */
function someMatch(roll, text, pattern) {
  pattern.lastIndex = roll(roll(4) ? text.length : Math.min(text.length, 100));
  // A failure sets the pattern back to the start.
  return pattern.exec(text) ?? pattern.exec(text);
}

function changeOne(roll, text, pattern, change) {
  const found = someMatch(roll, text, pattern);
  if (!found) return text;
  const { 0: old, index } = found;
  return text.slice(0, index) + change(old, someMatch(roll, text, pattern)[0]) + text.slice(index + old.length);
}

const MUTATIONS = [
  (roll, text) => changeOne(roll, text, NUMBER, () => pick(roll, NUMBERS)),
  (roll, text) => changeOne(roll, text, NUMBER, (old) => Number(old) + pick(roll, [-1, 1])),
  (roll, text) => changeOne(roll, text, NUMBER, (_, other) => other),
  (roll, text) =>
    changeOne(roll, text, WORD, (old, other) => pick(roll, [other, `${old} ${other}`, pick(roll, WORDS)])),
  (roll, text) =>
    changeOne(roll, text, roll(4) ? LINE : BLOCK, (old, other) => pick(roll, ['', old + old, other, other + old])),
  (roll, text) =>
    changeOne(roll, text, BYTE, (old) => pick(roll, ['', String.fromCharCode(roll(256)), old + pick(roll, WORDS)])),
  (roll, text) => (roll(2) ? text.slice(0, roll(text.length)) : changeOne(roll, text, BYTE, (_, other) => other)),
  (roll, text) => {
    const [at, word] = [roll(roll(3) ? text.length : 128) & (roll(2) ? -4 : -1), Buffer.alloc(4)];
    word[roll(2) ? 'writeInt32LE' : 'writeInt32BE'](pick(roll, INTEGERS));
    return text.slice(0, at) + word.toString('latin1') + text.slice(at + 4);
  },
];

/** Repeats a piece very many times. An @ in the place of one of its words or numbers counts the copies. */
function swollen(roll, text) {
  return changeOne(roll, text, pick(roll, [BYTE, WORD, LINE, LINE, BLOCK, BLOCK]), (old) => {
    const spaced = old + (old.includes('\n') ? '' : pick(roll, ['', '', ' ', '\n']));
    const piece = roll(2) ? spaced : changeOne(roll, spaced, WORD, (word) => (/^\d/.test(word) ? '@' : `${word}@`));
    return Array.from({ length: pick(roll, SWOLLEN_BYTES) / (piece.length + 1) }, (_, i) =>
      piece.replace('@', i + 1),
    ).join('');
  });
}

/** One change, or now and then a few. */
export function mutated(roll, content) {
  let text = Buffer.from(content).toString('latin1');
  if (!roll(500)) return Buffer.from(swollen(roll, text), 'latin1');
  do text = pick(roll, MUTATIONS)(roll, text);
  while (!roll(3));
  return Buffer.from(text, 'latin1');
}
