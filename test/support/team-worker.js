/** A worker whose crew squares numbers, or fails on request. */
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
      return [piece * piece, member.id];
    },
};

export default workerEntry(
  (fault, team) => {
    if (fault === 'hasty') {
      team.hire();
      return new Promise((resolve) => setTimeout(resolve, 20, 'done'));
    }
    team.assemble();
    const arrived = new Int32Array(new SharedArrayBuffer(4)).fill(team.size);
    return team.map(square, { fault, arrived }, 100);
  },
  [square],
);
