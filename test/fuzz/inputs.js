import { dice, mutated, pick } from '../support/mutations.js';

/** What a seed stands for: the index of a target's sample, the name of one of its files, and that file's damaged content. */
export function inputOf({ name: title, samples, damaged }, seed) {
  // Targets that shared their dice would all get the same kinds of damage.
  const roll = dice(seed + [...title].reduce((hash, letter) => Math.imul(hash, 31) + letter.charCodeAt(0), 0));
  const sample = roll(samples.length);
  const name = pick(
    roll,
    Object.keys(samples[sample]).filter((name) => damaged.test(name)),
  );
  return { sample, name, content: mutated(roll, samples[sample][name]) };
}
