/** Random edits of an `EditableMesh`, each checked against brute force on its arrays. */
import assert from 'node:assert/strict';
import { conformMesh, EditableMesh } from '../../dist/src/index.js';
import { grid, itemsOf, keyOf, sizeOf } from './grids.js';
import { distance, listOf, random, tilted } from './point-sets.js';

const KINDS = ['vertex', 'edge', 'face', 'cell'];
const pick = (list) => list[Math.floor(random() * list.length)];
const subsets = (list, size) =>
  size ? list.flatMap((x, i) => subsets(list.slice(i + 1), size - 1).map((rest) => [x, ...rest])) : [[]];
const mix = (points, weights = points.map(() => 0.1 + random())) =>
  points[0].map((_, k) => points.reduce((sum, p, i) => sum + weights[i] * p[k], 0) / weights.reduce((a, b) => a + b));

/** A box with two regions, a notch and a slit, whose field is the position. */
export function notchedBox(dimension, n, tilt) {
  const box = grid(dimension, n);
  const points = itemsOf(box.points, dimension);
  const twins = new Map();
  const twinOf = (v) => twins.get(v) ?? twins.set(v, points.push(points[v]) - 1).get(v);
  const [cells, regions] = [[], []];
  itemsOf(box.cells, dimension + 1).forEach((cell, i) => {
    const centre = mix(
      cell.map((v) => points[v]),
      cell.map(() => 1),
    );
    if (centre.every((x, k) => (k ? x > n - 1 : x < 1))) return;
    cells.push(cell.map((v) => (centre[1] > 1 && points[v][1] === 1 && points[v][0] > 1 ? twinOf(v) : v)));
    regions.push(box.regions[i]);
  });
  const placed = Float64Array.from((tilt ? points.map(tilted) : points).flat());
  const fields = { place: { components: dimension, values: placed } };
  return conformMesh({ ...box, points: placed, cells: cells.flat(), regions, fields });
}

/** The size of each region and of each tag. */
function measures({ dimension, points, cells, regions, boundary, interfaces }) {
  const at = itemsOf(points, dimension);
  const sizes = {};
  const add = (name, size) => (sizes[name] = (sizes[name] ?? 0) + size);
  itemsOf(cells, dimension + 1).forEach((cell, i) => {
    const size = sizeOf(cell.map((v) => at[v]));
    assert.ok(size > 0, 'a cell is not positive');
    add(`region ${regions[i]}`, size);
  });
  for (const [name, { faces, tags }] of Object.entries({ boundary, interfaces })) {
    itemsOf(faces, dimension).forEach((face, i) => {
      const shadows = listOf(dimension, (k) => face.map((v) => at[v].toSpliced(k, 1)));
      const normal = shadows.map((shadow) => (dimension === 2 ? shadow[1][0] - shadow[0][0] : sizeOf(shadow)));
      add(`${name} ${tags[i]}`, Math.hypot(...normal));
      if (name === 'boundary') normal.forEach((x, k) => add(`normal ${k} of ${tags[i]}`, x));
    });
  }
  return sizes;
}

function checkWhole(mesh, first) {
  const { dimension } = mesh;
  const now = mesh.toMesh();
  const sizes = measures(now);
  assert.deepEqual(Object.keys(sizes).sort(), Object.keys(first).sort());
  for (const name in first) assert.ok(Math.abs(sizes[name] - first[name]) < 1e-10, name);
  now.points.forEach((x, i) => assert.ok(Math.abs(now.fields.place.values[i] - x) < 1e-10, 'the field is off'));

  const uses = new Map();
  const cells = itemsOf(now.cells, dimension + 1);
  for (const key of cells.flatMap((cell) => subsets(cell, dimension).map(keyOf)))
    uses.set(key, (uses.get(key) ?? 0) + 1);
  const [outer, inner] = [now.boundary, now.interfaces].map(({ faces }) => itemsOf(faces, dimension).map(keyOf));
  assert.deepEqual(outer.sort(), [...uses.keys()].filter((key) => uses.get(key) !== 2).sort());
  assert.ok(inner.every((key) => uses.get(key) === 2));
  assert.deepEqual([mesh.count('vertex'), mesh.count('cell')], [new Set(now.cells).size, cells.length]);
  return now;
}

function checkAdjacency(mesh, now) {
  const { dimension } = mesh;
  const [vertices, cellHandles] = [[...mesh.all('vertex')], [...mesh.all('cell')]];
  const cells = itemsOf(now.cells, dimension + 1).map((cell) => cell.map((v) => vertices[v]));
  const partsOf = (size) => [
    ...new Map(cells.flatMap((cell) => subsets(cell, size)).map((s) => [keyOf(s), s])).values(),
  ];
  const entities = {
    vertex: vertices.map((v) => [v, [v]]),
    edge: partsOf(2).map((edge) => [edge, edge]),
    face: partsOf(dimension).map((face) => [face, face]),
    cell: cells.map((cell, i) => [cellHandles[i], cell]),
  };
  const names = (handles) => handles.map((handle) => keyOf([handle].flat())).sort();
  const areJoined = (a, b) => a !== b && cells.some((cell) => cell.includes(a) && cell.includes(b));
  for (const kind of KINDS) {
    assert.deepEqual(names([...mesh.all(kind)]), names(entities[kind].map(([handle]) => handle)));
    const [handle, own] = pick(entities[kind]);
    for (const to of KINDS) {
      const touching = entities[to].filter(([, other]) => {
        const shared = other.filter((v) => own.includes(v)).length;
        if (other.length !== own.length) return shared === Math.min(other.length, own.length);
        return own.length === 1 ? areJoined(own[0], other[0]) : shared === own.length - 1;
      });
      assert.deepEqual(names(mesh.adjacent(kind, handle, to)), names(touching.map(([handle]) => handle)));
    }
  }
}

/** Returns how often each edit was made and refused. */
export function editAtRandom(given, steps, checkEvery = 1) {
  const mesh = new EditableMesh(given);
  const { dimension } = mesh;
  const first = measures(given);
  const sets = KINDS.map((kind) => mesh.set(kind, kind));
  const tally = {};
  for (let step = 0; step < steps; step++) {
    const cell = pick([...mesh.all('cell')]);
    const corners = mesh.adjacent('cell', cell, 'vertex');
    const part = pick(subsets(corners, 2 + Math.floor(random() * dimension)));
    const [edge, face] = [2, dimension].map((size) => pick(subsets(corners, size)));
    const point = mix(part.map((v) => mesh.position(v)));
    const found = mesh.locate(point, step % 2 ? undefined : pick([...mesh.all('cell')]));
    const back = mix(
      mesh.adjacent('cell', found.cell, 'vertex').map((v) => mesh.position(v)),
      found.weights,
    );
    assert.ok(distance(back, point) < 1e-12);

    const [name, edit, isDone] = pick([
      ['insert', () => mesh.insertVertex(point), ({ vertex }) => distance(mesh.position(vertex), point) === 0],
      ['move', () => mesh.moveVertex(part[0], point), () => distance(mesh.position(part[0]), point) === 0],
      ['remove', () => mesh.removeVertex(part[0]), () => !mesh.has('vertex', part[0])],
      ['swap edge', () => mesh.swap(edge), () => !mesh.has('edge', edge)],
      ['swap face', () => mesh.swap(face), () => !mesh.has('face', face)],
    ]);
    [part[0], edge, face, cell].forEach((entity, i) => sets[i].add(entity));
    const members = sets.map((set) => [...set]);
    const [before, cellsBefore] = [mesh.toMesh(), [...mesh.all('cell')]];
    const faceKeys = ({ faces, tags }) =>
      itemsOf(faces, dimension)
        .map((f, i) => `${f} ${tags[i]}`)
        .sort();
    const state = (m) => ({ ...m, boundary: faceKeys(m.boundary), interfaces: faceKeys(m.interfaces) });
    let outcome = name;
    try {
      const result = edit();
      assert.ok(isDone(result), name);
      const { removed = [], added = [] } = result ?? {};
      assert.deepEqual([...mesh.all('cell')], [...cellsBefore.filter((old) => !removed.includes(old)), ...added]);
    } catch (error) {
      if (error.code !== 'INVALID_EDIT') throw error;
      assert.deepEqual(state(mesh.toMesh()), state(before));
      outcome = `${name} refused`;
    }
    tally[outcome] = (tally[outcome] ?? 0) + 1;
    sets.forEach((set, i) =>
      assert.deepEqual(
        [...set],
        members[i].filter((entity) => mesh.has(set.kind, entity)),
      ),
    );
    if (step % checkEvery === 0) checkAdjacency(mesh, checkWhole(mesh, first));
  }
  checkWhole(mesh, first);
  return tally;
}
