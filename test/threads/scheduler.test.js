import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { ItemList } from '../../dist/threads/items.js';
import { VertexLocks } from '../../dist/threads/locks.js';
import { partition } from '../../dist/threads/partition.js';
import { operationTask, Scheduler } from '../../dist/threads/scheduler.js';
import { Team } from '../../dist/threads/team.js';

const [CHANGED, CONFLICT, FULL, WORDS] = [1, 2, 3, 5];

function itemsAt(positions) {
  const list = new ItemList();
  positions.forEach((position, id) => list.push(id, 0, ...position));
  return list.drain();
}

const inLine = (count) => Array.from({ length: count }, (_, i) => [i, 0, 0]);

/** Runs `process` on items at some positions, on this thread, and returns the scheduler and its count of changes. */
function schedule(positions, process, { grow, reproducible } = {}) {
  const task = operationTask('test', (_input, _member, queue) => ({
    locks: new VertexLocks(new Int32Array(1), 1, () => true),
    isCurrent: () => true,
    process: (id) => process(id, queue),
  }));
  const scheduler = new Scheduler(new Team(), { reproducible });
  const changes = scheduler.run(task, {
    items: [itemsAt(positions)],
    grain: 10,
    input: () => null,
    isCurrent: () => true,
    grow,
    betweenRounds() {},
  });
  return { scheduler, changes };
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

test("a fenced part claims only its box's vertices, and keeps them until the next round", () => {
  const [words, places] = [new Int32Array(2), [0.5, 1.5]];
  const fenced = (low, token, firstToken) => {
    const locks = new VertexLocks(words, 1, (v, box) => places[v] >= box[0] && places[v] < box[3]);
    locks.confine({ box: [low, 0, 0, low + 1, 0, 0], token, firstToken });
    return locks;
  };
  const [left, right] = [fenced(0, -1, -1), fenced(1, -2, -1)];
  assert.equal([left.claim(1), right.claim(0), left.claim(0), right.claim(1)], [false, false, true, true]);
  places[0] = 1.2;
  left.releaseAll();
  assert.equal([right.claim(0), left.claim(0)], [false, true]);
  assert.ok(fenced(1, -3, -3).claim(0));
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
  const positions = inLine(500);
  const { scheduler, changes } = schedule(positions, (id, queue) =>
    queue.box.some(Number.isFinite) ? CONFLICT : (done.push(id), CHANGED),
  );
  assert.is(changes, 500);
  assert.equal(
    done.sort((a, b) => a - b),
    [...positions.keys()],
  );
  assert.ok(scheduler.conflicts >= 500);
});

test('after full storage each part goes on where it stopped, as if the storage had not run out', () => {
  // Each item begets two more, which outruns the budgets. The log holds what each part did, in order.
  const logWith = (step, reproducible) => {
    const log = {};
    let [room, growths] = [step, 0];
    const grow = () => ([room, growths] = [step, growths + 1]);
    const beget = (id, queue) => {
      if (room-- <= 0) return FULL;
      (log[queue.box] ??= []).push(id);
      const x = (id % 200) + Math.floor(id / 200);
      if (id < 400) for (const child of [id + 400, id + 800]) queue.listAt(x, 0, 0).push(child, 0, x, 0, 0);
      return CHANGED;
    };
    const { scheduler, changes } = schedule(inLine(400), beget, { grow, reproducible });
    assert.is(changes, 1200);
    assert.is(growths > 0, step < Infinity);
    return [log, scheduler.rounds];
  };
  for (const reproducible of [false, true]) assert.equal(logWith(7, reproducible), logWith(Infinity, reproducible));
});

test.run();
