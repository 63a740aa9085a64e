import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { ItemList } from '../../dist/threads/items.js';
import { VertexLocks } from '../../dist/threads/locks.js';
import { partition } from '../../dist/threads/partition.js';
import { operationTask, Scheduler } from '../../dist/threads/scheduler.js';
import { Team } from '../../dist/threads/team.js';

const [CHANGED, CONFLICT, WORDS] = [1, 2, 5];

function itemsAt(positions) {
  const list = new ItemList();
  positions.forEach((position, id) => list.push(id, 0, ...position));
  return list.drain();
}

test('a lock has one holder until it is released', () => {
  const words = new Int32Array(new SharedArrayBuffer(4 * 5000));
  const [first, second] = [1, 2].map((holder) => new VertexLocks(words, holder));
  words.forEach((_, v) => assert.ok(first.claim(v)));
  assert.ok(first.claim(7));
  assert.not(second.claim(7));
  first.releaseAll();
  assert.ok(words.every((word) => word === 0));
  assert.ok(second.claim(7));
});

test("a partition holds each item once, in its part's box and in no other", () => {
  const position = fc.array(fc.integer({ min: -4, max: 4 }), { minLength: 3, maxLength: 3 });
  const property = fc.property(
    fc.array(position, { minLength: 1, maxLength: 300, size: 'max' }),
    fc.nat(4),
    fc.nat(9),
    (positions, depth, round) => {
      const { items, starts, boxes } = partition([itemsAt(positions)], 2 ** depth, round);
      const parts = [...Array(2 ** depth).keys()];
      const ids = parts.flatMap((part) =>
        [...items.subarray(starts[part], starts[part + 1]).filter((_, i) => i % WORDS === 0)].map((id) => {
          const holds = (box) => positions[id].every((x, k) => x >= boxes[6 * box + k] && x < boxes[6 * box + 3 + k]);
          assert.equal(parts.filter(holds), [part]);
          return id;
        }),
      );
      assert.equal(
        ids.sort((a, b) => a - b),
        [...positions.keys()],
      );
    },
  );
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test('work that conflicts whenever it is divided ends on one part', () => {
  const done = [];
  const task = operationTask('quarrel', (_input, _member, queue) => ({
    locks: new VertexLocks(new Int32Array(1), 1),
    isCurrent: () => true,
    process: (id) => (queue.box.some(Number.isFinite) ? CONFLICT : (done.push(id), CHANGED)),
  }));
  const positions = Array.from({ length: 500 }, (_, i) => [i, 0, 0]);
  const scheduler = new Scheduler(new Team());
  const changes = scheduler.run(task, {
    items: [itemsAt(positions)],
    grain: 10,
    input: () => null,
    betweenRounds: () => true,
  });
  assert.is(changes, 500);
  assert.equal(
    done.sort((a, b) => a - b),
    [...positions.keys()],
  );
  assert.ok(scheduler.conflicts >= 500);
});

test.run();
