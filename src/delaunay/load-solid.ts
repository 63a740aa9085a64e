/** Puts a recovered boundary into the shared database, with its vertices labelled. */
import { sharedInts } from '../../threads/shared.js';
import type { Surface } from '../geometry/surface.js';
import { Kind, labelOf, NONE } from '../mesh/layout.js';
import { load } from '../mesh/load.js';
import { addPiece, addSegment, emptySegmentTable, segmentBetween, type Segments } from '../mesh/segments.js';
import type { Storage } from '../mesh/storage.js';
import type { Tetrahedralization } from './recovery/tetrahedralize.js';

export function loadSolid(surface: Surface, mesh: Tetrahedralization): { storage: Storage; segments: Segments } {
  const storage = load(3, mesh);
  const { labels } = storage;
  for (let i = 0; i < mesh.points.length / 3; i++) {
    if (i < surface.points.length / 3) labels[i + 1] = labelOf(Kind.Corner, i);
    else if (mesh.segmentOf[i] !== NONE) labels[i + 1] = labelOf(Kind.Segment, mesh.segmentOf[i]);
    else if (mesh.facetOf[i] !== NONE) labels[i + 1] = labelOf(Kind.Facet, mesh.facetOf[i]);
  }
  for (let i = 0; i < mesh.subsegments.length; i += 3)
    addPiece(storage, mesh.subsegments[i] + 1, mesh.subsegments[i + 1] + 1);
  return { storage, segments: indexSegments(surface) };
}

function indexSegments({ segments, triangles, facetOf, front, back }: Surface): Segments {
  const count = segments.length / 2;
  const table = emptySegmentTable(count);
  for (let s = 0; s < count; s++) addSegment(table, segments[2 * s] + 1, segments[2 * s + 1] + 1, s);
  const walls = new Int32Array(count);
  const outerWalls = new Int32Array(count);
  for (let i = 0; i < triangles.length; i++) {
    const segment = segmentBetween(table, triangles[i] + 1, triangles[i % 3 === 2 ? i - 2 : i + 1] + 1);
    if (segment === NONE) continue;
    const facet = facetOf[Math.floor(i / 3)];
    walls[segment]++;
    if (!front[facet] || !back[facet]) outerWalls[segment]++;
  }
  const pinched = sharedInts(count);
  outerWalls.forEach((n, segment) => (pinched[segment] = n > 2 ? 1 : 0));
  return { table, pinched, loose: walls.includes(0) };
}
