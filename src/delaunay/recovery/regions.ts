import type { Surface } from '../../geometry/surface.js';
import { NONE } from '../../mesh/layout.js';
import type { Boundary } from './model/boundary.js';
import type { Sheets } from './model/sheets.js';
import type { Tetrahedra } from './model/tetrahedra.js';
import type { Vertices } from './model/vertices.js';

const UNKNOWN = -1;

/** Makes a wall of triangle t, if the mesh has that face. */
export function markWall(mesh: Tetrahedra, { corners, facetOf, faceAt }: Sheets, t: number): boolean {
  const face = mesh.findFace(corners[3 * t], corners[3 * t + 1], corners[3 * t + 2]);
  if (face === NONE) return false;
  mesh.walls[face] = mesh.walls[mesh.twins[face]] = facetOf[t];
  faceAt[t] = face;
  return true;
}

/** Gives each cell its region, and removes the cells that have none. */
export function carveRegions(vertices: Vertices, mesh: Tetrahedra, boundary: Boundary, surface: Surface): void {
  const { corners, twins, walls, regions, cellAt } = mesh;
  const { sheets } = boundary;
  regions.fill(UNKNOWN, 0, mesh.end >> 2);
  const stack: number[] = [];
  const claim = (start: number, region: number): void => {
    if (regions[start >> 2] === region) return;
    if (regions[start >> 2] !== UNKNOWN) {
      throw vertices.failure(corners[start ^ 1], 'the facets around a region disagree about which region it is');
    }
    regions[start >> 2] = region;
    for (stack.push(start & ~3); stack.length > 0;) {
      const cell = stack.pop()!;
      for (let face = cell; face < cell + 4; face++) {
        const twin = twins[face];
        if (walls[face] !== NONE || twin === NONE || regions[twin >> 2] !== UNKNOWN) continue;
        regions[twin >> 2] = region;
        stack.push(twin & ~3);
      }
    }
  };
  claim(cellAt[vertices.hull], 0);
  for (let t = 0; t < sheets.count; t++) {
    const facet = sheets.facetOf[t];
    const a = sheets.corners[3 * t];
    const b = sheets.corners[3 * t + 1];
    const c = sheets.corners[3 * t + 2];
    const face = mesh.isFace(sheets.faceAt[t], a, b, c) ? sheets.faceAt[t] : mesh.findFace(a, b, c);
    if (face === NONE || walls[face] !== facet) throw vertices.failure(a, 'facets overlap there');
    claim(face, surface.back[facet]);
    claim(twins[face], surface.front[facet]);
  }
  const pinched = [...boundary.lineAt].filter(([, line]) => boundary.facetsOf(line).length > 2);
  for (const [v] of pinched) mesh.pinches.set(v, mesh.star(v));
  for (let cell = 0; cell < mesh.end; cell += 4) {
    if (!mesh.isLive(cell)) continue;
    const isInside = regions[cell >> 2] > 0;
    for (let face = cell; face < cell + 4; face++) {
      if (isInside) cellAt[corners[face]] = cell;
      else if (twins[face] !== NONE) twins[twins[face]] = NONE;
    }
    if (!isInside) mesh.remove(cell);
  }
}
