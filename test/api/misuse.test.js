import { inspect } from 'node:util';
import { conformMesh, EditableMesh, generate, improve, MeshloomError, readMesh, writeMesh } from 'meshloom';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { rejects, scratch } from '../support/files.js';
import { grid } from '../support/grids.js';
import { CALLS, failureOf, isRefusal, JUNK, wrongCalls } from './calls.js';

/** One in so many wrong calls is made. All of them take some minutes. */
const STRIDE = Number(process.env.MISUSE_STRIDE ?? 61);
const ONE = { threads: 1 };

const snapshot = (value) => inspect(value, { depth: null, maxArrayLength: null });

CALLS.forEach((call, index) => {
  test(`${call[0]} (${index}): a wrong call gets a result or a typed refusal, and no argument changes`, async () => {
    const before = snapshot(call);
    assert.is(await failureOf(call), undefined);
    let count = index;
    for (const [how, wrong] of wrongCalls(call)) {
      const error = count++ % STRIDE ? undefined : await failureOf(wrong);
      assert.ok(!error || isRefusal(error), `${how}: ${error?.stack}`);
    }
    assert.is(snapshot(call), before);
  });
});

test('every method of an editable mesh answers or refuses, whatever it is given', () => {
  const mesh = new EditableMesh({ ...grid(2, 2), fields: { heat: { components: 1, values: Array(9).fill(1) } } });
  const [set, data] = [mesh.set('inlet', 'edge'), mesh.data('mass', 'vertex')];
  for (const [owner, method, ...given] of [
    [mesh, 'has', 'edge', [0, 1]],
    [mesh, 'count', 'face'],
    [mesh, 'adjacent', 'edge', [0, 1], 'cell'],
    ...['position', 'region', 'removeVertex'].map((method) => [mesh, method, 0]),
    ...['tag', 'swap'].map((method) => [mesh, method, [0, 1]]),
    [mesh, 'field', 'heat', 0],
    ...['locate', 'insertVertex'].map((method) => [mesh, method, [1, 1], 7]),
    [mesh, 'moveVertex', 4, [1, 1]],
    ...['set', 'data'].map((method) => [mesh, method, 'inlet', 'edge']),
    ...['has', 'add', 'delete'].map((method) => [set, method, [0, 1]]),
    ...['get', 'set'].map((method) => [data, method, 0]),
  ]) {
    for (const [how, [, ...wrong]] of wrongCalls([method, ...given])) {
      try {
        owner[method](...wrong);
      } catch (error) {
        assert.ok(isRefusal(error), `${how}: ${error.stack}`);
      }
    }
  }
  for (const junk of JUNK) assert.throws(() => new EditableMesh(junk), isRefusal);
  assert.is(conformMesh(mesh.toMesh()).source.notes.length, 0);
});

const drawing = { dimension: 2, points: [0, 0, 1, 0, 0, 1], patches: [{ kind: 'polyline', points: [0, 1, 2, 0] }] };

test('a refusal names the argument and the cause', async () => {
  const mesh = grid(2, 1);
  const path = `${scratch()}/a.msh`;
  const seeded = (region) => ({ ...drawing, regionSeeds: [{ point: [0.2, 0.2], region }] });
  for (const [call, code, message] of [
    [() => generate('a.stl'), 'INVALID_GEOMETRY', 'geometry must be an object, not "a.stl"'],
    [() => generate(Promise.resolve(drawing)), 'INVALID_GEOMETRY', 'not a Promise'],
    [() => generate(mesh), 'INVALID_GEOMETRY', 'not a mesh'],
    [() => generate(seeded(-1)), 'INVALID_GEOMETRY', 'geometry.regionSeeds[0].region must be a whole number from 1'],
    [() => improve({ ...mesh, cells: [[0, 1, 3]] }), 'INVALID_GEOMETRY', 'mesh.cells[0] must be a number of a flat'],
    [() => improve(mesh, { min_angle: 20 }), 'INVALID_OPTION', /improve has no option named min_angle.* minAngle/],
    [() => improve(mesh, { script: 'ws', encroachment: 'circle' }), 'INVALID_OPTION', 'must not be given with script'],
    [() => generate(drawing, { tagSizes: new Map([[1, 0.1]]) }), 'INVALID_OPTION', 'tagSizes must be'],
    [() => generate(drawing, { sizes: { field: 'h', values: [1] } }), 'INVALID_OPTION', 'sizes must be'],
    [() => readMesh(path, ONE), 'INVALID_OPTION', 'readMesh has no option named threads; it takes template, signal'],
    [() => readMesh(path, AbortSignal.abort()), 'INVALID_OPTION', 'not a bare signal'],
    [() => writeMesh(mesh, path), 'INVALID_OPTION', 'a path must be a string'],
    [() => writeMesh(path, { ...mesh, cells: mesh.cells.with(4, 9) }), 'CANNOT_WRITE', 'cells[4] must be from 0 to 3'],
    [() => writeMesh(path, { ...mesh, points: mesh.points.with(1, NaN) }), 'CANNOT_WRITE', 'points[1] must be finite'],
  ]) {
    await rejects(call(), code, message);
  }
});

test('what a callback throws is the cause of the refusal', async () => {
  const cause = new RangeError('mine');
  const fail = () => {
    throw cause;
  };
  for (const option of ['sizes', 'onProgress']) {
    const error = await generate(drawing, { ...ONE, [option]: fail }).catch((error) => error);
    assert.instance(error, MeshloomError);
    assert.equal([error.code, error.cause], ['INVALID_OPTION', cause]);
    assert.match(error.message, option);
  }
});

test('frozen arrays, narrow typed ones and objects of a class give the mesh that plain data gives', async () => {
  const given = grid(2, 2);
  const heat = Array.from({ length: 9 }, (_, v) => v);
  const meshOf = (store) => ({
    dimension: 2,
    points: store(given.points),
    cells: store(given.cells),
    regions: store(given.regions),
    fields: { heat: { components: 1, values: store(heat) } },
  });
  class Solution {
    solve = () => {};
    get dimension() {
      return dimension;
    }
  }
  const improved = async (mesh) => ({ ...(await improve(mesh, { ...ONE, minAngle: 50 })), report: undefined });
  const { dimension, ...arrays } = meshOf(Array.from);
  const wanted = await improved(meshOf((items) => [...items]));
  for (const mesh of [
    Object.freeze(meshOf((items) => Object.freeze([...items]))),
    ...[Float32Array, Uint8Array].map((Class) => meshOf((items) => Class.from(items))),
    Object.assign(new Solution(), arrays),
  ]) {
    assert.equal(await improved(mesh), wanted);
  }
});

test.run();
