import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { readMesh, readMetric, writeMesh } from '../../dist/src/index.js';
import { runIn } from '../support/command.js';
import { rejects, scratch } from '../support/files.js';
import { shareInRange, tensor, withField } from '../support/metrics.js';
import { meshChecked } from '../support/planar.js';
import { adaptChecked, halvedSquare, verticesOf } from '../support/sizes.js';

const square = await meshChecked(halvedSquare(), { size: 0.2 });
const metric = (x, y) => tensor(0, 1, 0.005 * 10 ** y, 0.2);
/** Printed with six digits, and backwards. */
const rows = verticesOf(square)
  .map((place) => [...place, ...metric(...place)].map((x) => x.toPrecision(6)).join(' '))
  .reverse();
const read = (text) => readMetric(join(scratch({ 'a.metric': text }), 'a.metric'));

test('a file is read as people write it', async () => {
  for (const text of ['2\n0 1 4 0.5 9\n', '0 1 4 .5 9', '\ufeff3 # plane\r\n0,1,4D0,5.0d-1,9\r\n', '2 0 1\t4 0.5 9']) {
    const { points, values } = await read(text);
    assert.equal([...points, ...values], [0, 1, 4, 0.5, 9]);
  }
  await rejects(read('2\n'), 'MALFORMED_FILE', /:1: expected rows/);
  await rejects(read('57\n0 1 4 0 9\n'), 'MALFORMED_FILE', /:1: expected the dimension/);
  await rejects(read('2\n0 1 4 0\n0 0 1 0 1\n'), 'MALFORMED_FILE', /:2: .* the line ends/);
  await rejects(read('2\n0 1 0 4 0 0 4 0 4\n'), 'MALFORMED_FILE', /:2: .* the line goes on/);
});

test('a bad row is refused with its line, and a missing one with its vertex', async () => {
  const refused = async (lines, message) =>
    rejects(adaptChecked(square, { metric: await read(['2', ...lines].join('\n')) }), 'INVALID_OPTION', message);
  await refused(rows.with(3, '0 0 1 3 1'), /a\.metric:5: the tensor \(1, 3, 1\) is not positive definite/);
  await refused(rows.slice(1), /a\.metric: there is no row for the vertex at \(/);
});

test('the command line takes a file, a field or a Hessian', async () => {
  const folder = scratch({ 'a.metric': ['2', ...rows].join('\n') });
  const fields = {
    ...withField(square, 'm', metric).fields,
    ...withField(square, 'u', (x, y) => x * x + 9 * y * y).fields,
  };
  await writeMesh(join(folder, 'a.vtu'), { ...square, fields });
  for (const flags of ['--metric a.metric', '--metric-field m']) {
    const { stdout, stderr } = await runIn(folder, `adapt a.vtu ${flags} -t 1 -o b.vtu`);
    assert.is(stderr, '');
    assert.match(stdout, /% of the edges are from 0.7 to 1.42/);
    assert.ok(shareInRange(await readMesh(join(folder, 'b.vtu')), metric) > 0.95);
  }
  const { stdout } = await runIn(folder, 'adapt a.vtu --hessian u --vertices 300 -t 1 --no-output --json');
  assert.ok(Math.abs(JSON.parse(stdout).vertices / 300 - 1) < 0.15);
});

test.run();
