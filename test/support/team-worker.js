/** A worker whose crew squares numbers, or fails on request. */
import assert from 'node:assert';
import { workerEntry } from '../../dist/threads/assignment.js';

const square = {
  name: 'square',
  start:
    ({ fault, arrived }, member) =>
    (piece) => {
      // Each thread's first piece waits for the others, so that all of them take part.
      member.keep('met', () => {
        Atomics.sub(arrived, 0, 1);
        Atomics.notify(arrived, 0);
        for (let missing; (missing = Atomics.load(arrived, 0)) > 0;) Atomics.wait(arrived, 0, missing);
      });
      if (member.id > 1 && fault === 'throw') throw new Error('broken piece');
      if (member.id > 1 && fault === 'exit') process.exit(1);
      if (member.id === 1 && fault === 'recover') throw new Error('broken piece');
      return [piece * piece, member.id];
    },
};

/** The threads hired at first, on request, and after more and more shared work. */
function hiresOf(team) {
  const counts = [team.hired];
  team.hire();
  for (const seconds of [0, 2.6, 5.1]) {
    team.parallelSeconds = seconds;
    team.map(square, {}, 0);
    counts.push(team.hired);
  }
  return counts;
}

export default workerEntry(
  (fault, team) => {
    if (fault === 'hasty') {
      team.hire(team.size);
      return new Promise((resolve) => setTimeout(resolve, 20, 'done'));
    }
    if (fault === 'staged') return hiresOf(team);
    team.assemble();
    const arrived = new Int32Array(new SharedArrayBuffer(4)).fill(team.size);
    if (fault === 'recover') {
      assert.throws(() => team.map(square, { fault, arrived }, 1000));
      return team.map(square, { arrived }, 3);
    }
    return team.map(square, { fault, arrived }, 100);
  },
  [square],
);
