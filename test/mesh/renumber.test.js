import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { renumber } from '../../dist/src/mesh/renumber.js';
import { grid, itemsOf } from '../support/grids.js';

/** The same mesh with vertex v moved to a place far from its neighbours'. */
function scattered(mesh) {
  const { dimension, boundary, interfaces } = mesh;
  const moved = (v) => (37 * v) % (mesh.points.length / dimension);
  const points = new Float64Array(mesh.points.length);
  itemsOf(mesh.points, dimension).forEach((point, v) => points.set(point, dimension * moved(v)));
  const movedFaces = ({ faces, tags }) => ({ faces: faces.map(moved), tags });
  return {
    ...mesh,
    points,
    cells: mesh.cells.map(moved),
    boundary: movedFaces(boundary),
    interfaces: movedFaces(interfaces),
  };
}

/** Every cell and face by its tag and its corners' coordinates, in order. */
function content({ dimension, points, cells, regions, boundary, interfaces }) {
  const places = itemsOf(points, dimension);
  const rows = (flat, tags) =>
    itemsOf(flat, flat.length / tags.length).map((item, i) => `${tags[i]}:${item.map((v) => places[v])}`);
  return [rows(cells, regions), rows(boundary.faces, boundary.tags), rows(interfaces.faces, interfaces.tags)].map(
    (list) => list.sort(),
  );
}

const bandwidth = ({ cells, dimension }) =>
  Math.max(...itemsOf(cells, dimension + 1).map((cell) => Math.max(...cell) - Math.min(...cell)));

for (const [dimension, n] of [
  [2, 20],
  [3, 7],
]) {
  test(`renumbering in ${dimension}D keeps the mesh and brings the bandwidth down to a cross-section`, () => {
    const before = scattered(grid(dimension, n));
    const after = renumber(before);
    assert.equal(content(after), content(before));
    // The widest front that a search from a corner meets is the far sides of the box.
    const limit = dimension * (n + 1) ** (dimension - 1);
    assert.ok(bandwidth(before) > 2 * limit && bandwidth(after) <= limit, `bandwidth ${bandwidth(after)}`);
  });
}

test.run();
