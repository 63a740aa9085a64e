import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Table } from '../../../dist/src/delaunay/recovery/model/table.js';

test('a table holds what a Map holds, through growth, removal and a hub', () => {
  const write = fc.tuple(fc.constantFrom(0, 0, 1, 7, 2 ** 24), fc.nat(300), fc.nat(2), fc.integer({ min: -1, max: 2 }));
  const property = fc.property(fc.array(write, { maxLength: 1500, size: 'max' }), (writes) => {
    const [table, map, listed] = [new Table(), new Map(), new Map()];
    for (const [a, b, c, value] of writes) {
      assert.is(table.get(a, b, c), map.get(`${a} ${b} ${c}`) ?? -1);
      table.set(a, b, c, value);
      map.set(`${a} ${b} ${c}`, value);
    }
    table.forEach((a, b, c, value) => listed.set(`${a} ${b} ${c}`, value));
    assert.equal([...listed].sort(), [...map].filter(([, value]) => value >= 0).sort());
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
});

test.run();
