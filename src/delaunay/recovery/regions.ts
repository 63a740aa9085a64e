import type { Surface } from '../../geometry/surface.js';
import { NONE } from '../../mesh/layout.js';
import { findFace } from './faces.js';
import type { Sheet } from './sheet.js';
import type { Tetrahedra } from './tetrahedra.js';
import type { Vertices } from './vertices.js';

/** Marks the walls, gives each cell its region, and removes the cells that have none. */
export function carveRegions(vertices: Vertices, mesh: Tetrahedra, sheets: Sheet[], surface: Surface): void {
  const { corners, twins, walls, regions } = mesh;
  const sides: [face: number, region: number][] = [];
  sheets.forEach((sheet, facet) => {
    for (const triangle of sheet.triangles()) {
      const face = findFace(mesh, triangle);
      if (face === NONE || walls[face] !== NONE) throw vertices.failure(triangle[0], 'facets cross or overlap there');
      walls[face] = walls[twins[face]] = facet;
      sides.push([face, surface.back[facet]], [twins[face], surface.front[facet]]);
    }
  });
  for (const [face, region] of sides) {
    if (region === 0 || regions[face >> 2] !== 0) continue;
    for (const cell of mesh.flood(face & ~3, (next) => walls[next] === NONE)) regions[cell >> 2] = region;
  }
  for (const [face, region] of sides) {
    if (regions[face >> 2] !== region || (region !== 0 && regions[mesh.cellAt[vertices.hull] >> 2] === region)) {
      throw vertices.failure(corners[face ^ 1], 'the facets around a region disagree about which region it is');
    }
  }
  for (const cell of mesh.liveCells()) {
    for (let face = cell; face < cell + 4; face++) {
      if (regions[cell >> 2] !== 0) mesh.cellAt[corners[face]] = cell;
      else if (twins[face] !== NONE) twins[twins[face]] = NONE;
    }
    if (regions[cell >> 2] === 0) mesh.remove(cell);
  }
}
