import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { barCharts } from '../../bench/chart.js';
import { makespan } from '../../bench/makespan.js';
import { markdown, whole } from '../../bench/table.js';

test('pieces are dealt in order, each to the thread that is free first', () => {
  assert.is(makespan([], 4), 0);
  assert.is(makespan([1, 1, 2], 2), 3);
  assert.is(makespan([2, 1, 1], 2), 2);
  const pieces = fc.array(fc.nat(100), { minLength: 1, maxLength: 200, size: 'max' });
  const withinGrahamsBounds = fc.property(pieces, fc.integer({ min: 1, max: 64 }), (times, threads) => {
    const total = times.reduce((a, b) => a + b);
    const longest = Math.max(...times);
    const span = makespan(times, threads);
    return span >= longest && threads * span >= total && threads * span <= total + (threads - 1) * longest;
  });
  fc.assert(withinGrahamsBounds, { seed: 1 });
});

test('a name stays text in a chart and in a table', () => {
  const column = ['Cells', 'cells', whole];
  const sectionOf = (name) => ({
    title: name,
    columns: [['Name', 'name'], column],
    rows: [{ name, cells: 3 }],
    chart: { column, label: (row) => row.name },
  });
  const name = '</text><b>R&D | "é" &lt;';
  const svg = barCharts([sectionOf(`${name}\0\n`)], name);
  assert.equal(svg.match(/<\/?\w+/g), barCharts([sectionOf('a')], 'a').match(/<\/?\w+/g));
  assert.not.match(svg, /&(?!#\d+;)|\0/);
  const decoded = svg.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
  assert.is(decoded.split(name).length - 1, 3);

  const markup = (text) =>
    markdown(sectionOf(text))
      .replace(/\\./g, '')
      .match(/[|<&\n]/g);
  assert.equal(markup(`${name}\n`), markup('a'));
});

test.run();
