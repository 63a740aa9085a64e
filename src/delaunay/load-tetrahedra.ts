/** Puts a finished tetrahedral mesh into the shared database, with the features that its vertices can slide on. */
import { sharedInts } from '../../threads/shared.js';
import { type Features, findFeatures, type Walls } from '../geometry/features.js';
import type { Surface } from '../geometry/surface.js';
import { NO_SIDE } from '../mesh/conform/adjacency.js';
import { Kind, labelOf } from '../mesh/layout.js';
import { connect, load, wallsBySide } from '../mesh/load.js';
import type { Mesh } from '../mesh/mesh.js';
import { addPiece, addSegment, emptySegmentTable, type Segments } from '../mesh/segments.js';
import type { Storage } from '../mesh/storage.js';

export interface LoadedMesh {
  storage: Storage;
  segments: Segments;
  facets: Pick<Surface, 'points' | 'triangles' | 'facetOf' | 'tags'>;
}

/**
 * @param mesh Conformed, and of tetrahedra alone.
 * @param merge Turns the flat facets and straight creases into the features that the vertices are labelled with.
 */
export function loadTetrahedra(
  mesh: Mesh,
  surfaceAngle: number,
  merge = (_: Walls, exact: Features): Features => exact,
): LoadedMesh {
  const { points, cells, regions, boundary } = mesh;
  const adjacency = connect(mesh);
  const { across, owners, tags: wallTags } = adjacency;
  const triangles = adjacency.walls.slice();
  const regionAt = (side: number): number => (side === NO_SIDE ? 0 : regions[side >> 2]);
  const kinds = Array.from(owners, (side, t) => `${wallTags[t]} ${[regionAt(side), regionAt(across[side])].sort()}`);
  const surface = { points, triangles, kinds };
  const { facetOf, seeds, creases, corners } = merge(surface, findFeatures(surface, surfaceAngle));

  const walls = wallsBySide(adjacency, (t) => facetOf[t]);
  const storage = load(3, { points, cells, neighbours: across, walls, regions });
  const { labels } = storage;
  triangles.forEach((point, i) => (labels[point + 1] = labelOf(Kind.Facet, facetOf[Math.floor(i / 3)])));
  creases.forEach((crease, s) => crease.points.forEach((point) => (labels[point + 1] = labelOf(Kind.Segment, s))));
  corners.forEach((corner, point) => corner && (labels[point + 1] = labelOf(Kind.Corner, point)));

  const segments = { table: emptySegmentTable(creases.length), pinched: sharedInts(creases.length), loose: false };
  creases.forEach(({ points: run, triangles: around }, s) => {
    // A crease need not be quite straight, so an edge between the ends of a longer one would not be a piece of it.
    if (run.length === 2) addSegment(segments.table, run[0] + 1, run[1] + 1, s);
    for (let i = 1; i < run.length; i++) addPiece(storage, run[i - 1] + 1, run[i] + 1);
    segments.pinched[s] = +(around.filter((t) => t < boundary.tags.length).length > 2);
  });
  return {
    storage,
    segments,
    facets: { points, triangles, facetOf, tags: Int32Array.from(seeds, (t) => wallTags[t]) },
  };
}
