/** Where the shapes want the second-order nodes of their faces. */
import { centroid } from '../geometry/solid/vectors.js';
import type { Mesh } from '../mesh/mesh.js';
import type { Targets } from '../recast/target.js';
import { vectorOf } from './background.js';
import type { Complex, Wall } from './complex.js';
import { Track } from './track.js';

const isOnShape = ({ label }: Wall): boolean => label.facet.guide !== undefined;

/** @param mesh It has the walls of the complex. Their vertices are known by place, since the numbers have changed. */
export function targetsOnShapes(complex: Complex, mesh: Mesh): Targets {
  const { walls, lines, at, dimension } = complex;
  const onShapes = [...complex.vertices.keys()].filter((v) => walls.star(v).some(isOnShape));
  const byPlace = new Map(onShapes.map((v) => [String(at(v)), v]));
  /** For a vertex of the mesh, that of the complex. */
  const twins = new Map<number, number>();
  const vertices: Targets['vertices'] = new Map();
  for (const v of new Set(mesh.interfaces.faces)) {
    const twin = byPlace.get(String(vectorOf(mesh, v)));
    if (twin === undefined) continue;
    twins.set(v, twin);
    const target = new Track(complex, twin).settle(at(twin));
    if (target) vertices.set(v, target.slice(0, dimension));
  }

  // The node goes where a vertex would that split the edge: onto all shapes that meet there, and within the old walls.
  const middle: Targets['middle'] = (a, b) => {
    const edge = [a, b].flatMap((v) => twins.get(v) ?? []);
    if (edge.length < 2 || !walls.at(edge).some(isOnShape)) return undefined;
    const v = complex.draftAmong(centroid(edge.map(at)), edge);
    return new Track(complex, v, walls.pieces(edge, v), lines.pieces(edge, v)).settle(at(v))?.slice(0, dimension);
  };
  return { vertices, middle };
}
