/** Files as spreadsheets, data libraries and other systems save them. */
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { readMesh, readMetric, readSizes } from '../../dist/src/index.js';
import { readDataAndTargets } from '../../dist/src/io/point-files.js';
import { rejects, scratch } from '../support/files.js';
import { MESH_TEXTS } from '../support/samples.js';

const saved = (content, name = 'a.csv') => join(scratch({ [name]: content }), name);
const listsOf = ({ points, values }) => [[...points], [...values]];

test('sizes and metrics may have semicolons and quotes, and sizes titles', async () => {
  for (const text of ['0;1;0.5\n2;3;4\n', '"0","1","0.5"\n"2","3","4"\n', 'X,Y,h\r\n0,1,0.5\r\n2,3,4\r\n']) {
    assert.equal(
      listsOf(await readSizes(saved(text))),
      [
        [0, 1, 2, 3],
        [0.5, 4],
      ],
      text,
    );
  }
  assert.equal(listsOf(await readMetric(saved('2\n0;1;"4";0;9\n'))), [
    [0, 1],
    [4, 0, 9],
  ]);
});

test('a failed cell is no comment, a decimal comma no separator, and titles must suit the columns', async () => {
  await rejects(readSizes(saved('0,1,2\n#DIV/0!,1,2\n')), 'MALFORMED_FILE', /:2: .*#DIV\/0!/);
  await rejects(readMetric(saved('0 1 4 0 9\n#N/A 1 4 0 9\n')), 'MALFORMED_FILE', /:2: .*#N\/A/);
  await rejects(readSizes(saved('0 1,5\n1 2,5\n')), 'MALFORMED_FILE', /:1: .*use a decimal point/);
  await rejects(readSizes(saved('h,x,y\n1,2,3\n')), 'MALFORMED_FILE', /:1: expected the titles/);
  await rejects(readSizes(saved(',x,y,h\n0,1,2,3\n')), 'MALFORMED_FILE', /:1: .* over 4 columns/);
});

test('the numbers that pandas and R put before each row are not coordinates', async () => {
  const [data, targets] = await readDataAndTargets(
    [saved(',t,x,y\n0,7,1,2\n3,8,3,4\n'), saved('"","x","y"\n"1",5,6\n')],
    {},
  );
  assert.equal(
    [...listsOf(data), [...targets.points]],
    [
      [1, 2, 3, 4],
      [7, 8],
      [5, 6],
    ],
  );
  assert.match(data.source.notes[0], /numbers of the rows/);
});

test('a name keeps its accents, in UTF-8 and in Latin-1', async () => {
  const vtk = `${MESH_TEXTS['v5.vtk']}POINT_DATA 4\nSCALARS velocità float\n1 2 3 4\n`;
  const array = '<PointData><DataArray type="Int32" Name="velocità">1 2 3 4</DataArray></PointData>';
  const vtu = MESH_TEXTS['text.vtu'].replace('<Cells>', `${array}<Cells>`);
  for (const text of [vtk, vtu]) {
    for (const encoding of ['utf8', 'latin1']) {
      assert.equal(Object.keys((await readMesh(saved(Buffer.from(text, encoding), 'mesh'))).fields), ['velocità']);
    }
  }
});

test.run();
