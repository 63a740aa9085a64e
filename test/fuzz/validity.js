/** What a reader's result must satisfy. Nothing here calls the product. */
import { ok } from 'node:assert';
import { itemsOf } from '../support/grids.js';
import { nodeLists } from '../support/mixed-meshes.js';

/** The outward sides of the cells of each dimension, by their number of corners. */
const SIDES = {
  2: { 3: '01 12 20', 4: '01 12 23 30' },
  3: {
    4: '021 013 123 032',
    5: '0321 014 124 234 304',
    6: '021 345 0143 1254 2035',
    8: '0321 4567 0154 1265 2376 3047',
  },
};
/** By VTK type. */
// prettier-ignore
const CORNERS = { 3: 2, 21: 2, 5: 3, 22: 3, 9: 4, 23: 4, 28: 4, 10: 4, 24: 4, 14: 5, 27: 5, 13: 6, 26: 6, 32: 6, 12: 8, 25: 8, 29: 8 };

const isTag = (tag) => Number.isInteger(tag) && tag > 0 && tag < 2 ** 31;

/** Whole numbers in proportion to the given ones. */
function exactly(numbers) {
  const parts = numbers.map((x) => {
    let doublings = 0;
    for (; !Number.isInteger(x); x *= 2) doublings++;
    return [BigInt(x), doublings];
  });
  const most = Math.max(...parts.map(([, doublings]) => doublings));
  return parts.map(([whole, doublings]) => whole << BigInt(most - doublings));
}

const triple = (a, b, c) =>
  a[0] * (b[1] * c[2] - b[2] * c[1]) + a[1] * (b[2] * c[0] - b[0] * c[2]) + a[2] * (b[0] * c[1] - b[1] * c[0]);

/** By the divergence theorem, in exact arithmetic. A warped side counts as the mean of its two triangulations. */
function isPositive(places, sides) {
  const exact = itemsOf(exactly(places.flat()), places[0].length);
  let size = 0n;
  for (const side of sides) {
    const [a, b, c, d] = side.map((k) => exact[k]);
    if (!c) size += a[0] * b[1] - a[1] * b[0];
    else if (!d) size += 2n * triple(a, b, c);
    else size += triple(a, b, c) + triple(a, c, d) + triple(a, b, d) + triple(b, c, d);
  }
  return size > 0n;
}

/** The same for each way of listing a face that keeps its winding. */
function windingOf(face) {
  const first = face.length === 2 ? 0 : face.indexOf(Math.min(...face));
  return [...face.slice(first), ...face.slice(0, first)].join();
}

const cornerLists = (nodes, tags, layout) =>
  nodeLists(nodes, tags.length, layout).map((list, i) => (layout ? list.slice(0, CORNERS[layout.kinds[i]]) : list));

export function checkMesh({ dimension, points, cells, layout, regions, boundary, interfaces, fields = {} }) {
  const places = itemsOf(points, dimension);
  ok(regions.length > 0 && points.every(Number.isFinite), 'no cells, or a coordinate that is not finite');
  ok(cells.every((v) => v in places) && new Set(cells).size === places.length, 'a missing or an unused vertex');
  ok(regions.every(isTag) && boundary.tags.every(isTag) && interfaces.tags.every((tag) => tag >= 0), 'a bad tag');
  for (const { components, values } of Object.values(fields)) {
    ok(values.length === components * places.length, 'a field of the wrong length');
  }
  const faces = new Map();
  cornerLists(cells, regions, layout).forEach((corners, cell) => {
    const sides = SIDES[dimension][corners.length].split(' ').map((side) => [...side].map(Number));
    ok(
      isPositive(
        corners.map((v) => places[v]),
        sides,
      ),
      'a cell that is not positive',
    );
    for (const face of sides.map((side) => side.map((k) => corners[k]))) {
      ok(!faces.has(windingOf(face)), 'two cells on one side of a face');
      faces.set(windingOf(face), { region: regions[cell], back: windingOf(face.toReversed()) });
    }
  });
  const listed = ({ faces, tags, layout }) => cornerLists(faces, tags, layout).map(windingOf);
  const outer = [...faces].filter(([, { back }]) => !faces.has(back)).map(([face]) => face);
  ok(String(outer.sort()) === String(listed(boundary).sort()), 'a boundary that is not the faces of one cell');
  const inner = new Set(listed(interfaces));
  for (const face of inner) ok(faces.has(faces.get(face)?.back), 'an interface that is not between two cells');
  for (const [face, { region, back }] of faces) {
    ok((faces.get(back)?.region ?? region) === region || inner.has(face) || inner.has(back), 'a missing interface');
  }
}

/** Whether the geometry bounds a domain is not for a reader to say; its numbers must only be usable. */
export function checkGeometry(geometry) {
  const { dimension, points, patches = [], facets = [], triangles = [], freePoints = [] } = geometry;
  const count = points.length / dimension;
  ok(Number.isInteger(count) && count > 0 && points.every(Number.isFinite), 'bad coordinates');
  const indices = [
    [...triangles, ...freePoints],
    facets.map(({ loops }) => loops),
    patches.map(({ points, center, start, end, controls }) => [points, center, start, end, controls]),
  ].flat(3);
  ok(
    indices.every((v) => v === undefined || (Number.isInteger(v) && v >= 0 && v < count)),
    'an index out of range',
  );
  ok(
    [...patches, ...facets].every(({ tag }) => tag === undefined || isTag(tag)),
    'a bad tag',
  );
  for (const { point, region } of geometry.regionSeeds ?? []) {
    ok(isTag(region) && point.length === dimension && point.every(Number.isFinite), 'a bad region');
  }
}
