/**
 * How each kind of input is read. `read` takes a path, and gives a result or refuses; `check` throws if that result is
 * wrong. The refusals of one that `isOption` name no file.
 */
import { equal, ok } from 'node:assert';
import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { INSERT_STRING } from '../../dist/src/cli/grummp/insert-string.js';
import { parseScript } from '../../dist/src/improve/script.js';
import { readGeometry, readMesh, readMetric, readShapes, readSizes } from '../../dist/src/index.js';
import { readDataAndTargets } from '../../dist/src/io/point-files.js';
import { fileKind } from '../../dist/src/io/read-mesh.js';
import { loadTemplate } from '../../dist/src/io/template/load.js';
import { templateFormat } from '../../dist/src/io/template/write.js';
import { checkOptions } from '../../dist/src/pipeline/options/settings.js';
import { withFiles } from './overlay.js';
import { checkGeometry, checkMesh } from './validity.js';

const beside = (path, name) => join(dirname(path), name);
const textOf = async (path) => String(await readFile(path));
const readTemplated = (path) => readMesh(path, { template: beside(path, 'template') });

function checkPoints({ dimension, points, values }) {
  const count = points.length / dimension;
  ok(Number.isInteger(count) && points.every(Number.isFinite), 'bad coordinates');
  ok(!values || (values.length > 0 && values.length % count === 0), 'not so many values for each point');
}

/** Writes the sample's mesh by its template. What a template writes it must read, unless it says that it cannot. */
async function throughTemplate(path) {
  const template = await loadTemplate(beside(path, 'template'));
  const mesh = await readMesh(beside(path, 'mesh.vtk'));
  const notes = [];
  const write = await templateFormat(template, mesh.dimension).write.load();
  const files = [...write(mesh, notes)].map(([suffix, chunks]) => [
    beside(path, `written${suffix}`),
    Buffer.concat(Array.from(chunks, (chunk) => Buffer.from(chunk))),
  ]);
  if (/cannot be read back/.test(notes)) return readTemplated(path);
  const back = await withFiles(files, () => readTemplated(files[0][0])).catch((error) => {
    throw new Error(`a template refuses what it wrote: ${error.message}`);
  });
  equal(back.regions.length, mesh.regions.length);
  return back;
}

export const PARSERS = {
  geometry: { read: readGeometry, check: checkGeometry, meshes: true },
  mesh: { read: readMesh, check: checkMesh },
  either: {
    read: async (path) => ((await fileKind(path)) === 'mesh' ? readMesh(path) : readGeometry(path)),
    check: (result) => (result.cells ? checkMesh : checkGeometry)(result),
  },
  shapes: { read: readShapes, check: (shapes) => shapes.forEach(checkGeometry) },
  sizes: {
    read: readSizes,
    check({ points, vertices, values }) {
      ok(values.length > 0 && values.every((size) => size > 0 && size < Infinity), 'a bad size');
      ok(points?.every(Number.isFinite) ?? vertices.every((v) => v >= 0), 'a bad place');
      ok((points ? [2, 3] : [1]).includes((points ?? vertices).length / values.length), 'not a place for each size');
    },
  },
  metric: {
    read: readMetric,
    check({ points, values }) {
      checkPoints({ dimension: 2, points, values });
      ok(2 * values.length === 3 * points.length && values.every(Number.isFinite), 'a bad tensor');
    },
  },
  tables: {
    read: (path) => readDataAndTargets([path, beside(path, 'targets')], {}),
    check: (tables) => tables.forEach(checkPoints),
  },
  template: { read: throughTemplate, check: checkMesh },
  templated: { read: readTemplated, check: checkMesh },
  script: {
    isOption: true,
    read: async (path) => ({ text: await textOf(path), steps: parseScript(await textOf(path)) }),
    check({ text, steps }) {
      const words = text.replace(/\s/g, '').match(/w[ims]|mf[1-5]|[^]/gi) ?? [];
      ok(
        words.every((word) => word.length > 1 || /[rn]/i.test(word)),
        'a script outside the grammar',
      );
      equal(steps.length, words.filter((word) => !/n/i.test(word)).length);
    },
  },
  insertion: {
    isOption: true,
    async read(path) {
      const options = INSERT_STRING.parse(await textOf(path), '-s');
      checkOptions(options, 'insert');
      return options;
    },
    check({ offsets = [], projections = [] }) {
      const wholes = [...offsets.flatMap(({ shape, count }) => [shape, count]), ...projections.flat()];
      ok(
        wholes.every((value) => Number.isInteger(value) && value >= 0),
        'a bad index or count',
      );
      ok(offsets.flatMap(({ by }) => by).every(Number.isFinite), 'a bad distance');
    },
  },
};
