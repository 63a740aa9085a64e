import { orient3d } from 'robust-predicates';
import * as assert from 'uvu/assert';

const at = (points, v) => [points[3 * v], points[3 * v + 1], points[3 * v + 2]];
const minus = (p, q) => p.map((value, k) => value - q[k]);
const cross = (u, v) => [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
const area = (p, q, r) => Math.hypot(...cross(minus(q, p), minus(r, p))) / 2;
const length = (points, a, b) => Math.hypot(...minus(at(points, a), at(points, b)));
const name = (corners) => corners.toSorted((a, b) => a - b).join();

/** Checks a tetrahedralization against its surface, and counts its flat cells and the given triangles that it lacks. */
export function audit(surface, mesh, tolerance = 1e-9) {
  const { points, cells, neighbours, walls, regions } = mesh;
  const near = (actual, expected, what) =>
    assert.ok(Math.abs(actual - expected) <= tolerance * expected, `${what}: ${actual}, not ${expected}`);
  assert.ok(surface.points.every((value, i) => value === points[i]));
  assert.is(new Set(cells).size, points.length / 3);
  const faceAt = (face) => [1, 2, 3].map((k) => cells[face ^ k]);
  const volumes = new Map();
  const areas = new Float64Array(surface.tags.length);
  const [edges, faces, wallNames] = [new Set(), new Set(), new Set()];
  let flat = 0;
  regions.forEach((region, i) => {
    const corners = [...cells.subarray(4 * i, 4 * i + 4)];
    const volume = -orient3d(...corners.flatMap((v) => at(points, v))) / 6;
    assert.ok(volume > 0, 'a cell is not positive');
    volumes.set(region, (volumes.get(region) ?? 0) + volume);
    let [widest, longest] = [0, 0];
    for (let face = 4 * i; face < 4 * i + 4; face++) {
      const [twin, facet, triangle] = [neighbours[face], walls[face], faceAt(face)];
      const size = area(...triangle.map((v) => at(points, v)));
      widest = Math.max(widest, size);
      for (const v of triangle) {
        edges.add(name([v, cells[face]]));
        longest = Math.max(longest, length(points, v, cells[face]));
      }
      if (twin >= 0)
        assert.ok(neighbours[twin] === face && walls[twin] === facet && name(faceAt(twin)) === name(triangle));
      const sides = name([region, twin < 0 ? 0 : regions[twin >> 2]]);
      assert.is(sides, name(facet < 0 ? [region, region] : [surface.front[facet], surface.back[facet]]));
      if (twin > face) continue;
      assert.not(faces.has(name(triangle)), 'a face occurs twice');
      faces.add(name(triangle));
      if (facet < 0) continue;
      areas[facet] += size;
      wallNames.add(name(triangle));
    }
    if (volume < 1e-9 * widest * longest) flat++;
  });
  for (const [region, volume] of surface.volumes) near(volumes.get(region), volume, `volume of region ${region}`);

  const givenAreas = new Float64Array(areas.length);
  let lost = 0;
  surface.facetOf.forEach((facet, i) => {
    const triangle = [...surface.triangles.subarray(3 * i, 3 * i + 3)];
    givenAreas[facet] += area(...triangle.map((v) => at(points, v)));
    if (!wallNames.has(name(triangle))) lost++;
  });
  givenAreas.forEach((given, facet) => near(areas[facet], given, `area of facet ${facet}`));

  const lengths = new Float64Array(surface.segments.length / 2);
  for (let i = 0; i < mesh.subsegments.length; i += 3) {
    const [a, b, segment] = mesh.subsegments.subarray(i, i + 3);
    assert.ok(edges.has(name([a, b])), 'a subsegment is not an edge');
    for (const v of [a, b]) assert.is(mesh.segmentOf[v], 3 * v < surface.points.length ? -1 : segment);
    lengths[segment] += length(points, a, b);
  }
  lengths.forEach((sum, i) =>
    near(sum, length(points, ...surface.segments.subarray(2 * i, 2 * i + 2)), `segment ${i}`),
  );
  return { flat, lost, volume: [...volumes.values()].reduce((sum, volume) => sum + volume) };
}
