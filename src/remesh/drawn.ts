/** The segments and points that a solid's input asks the mesh to hold, among those of its validated surface. */
import type { SolidGeometry } from '../geometry/geometry.js';
import { NONE } from '../geometry/planar/linked-triangles.js';
import { rowOf } from '../geometry/rows.js';
import { BoxTree, boxAround } from '../geometry/solid/box-tree.js';
import { type Edge, triangleOf } from '../geometry/solid/edges.js';
import { distanceToSegment, norm, minus, pointAt, type Vector } from '../geometry/solid/vectors.js';
import type { Surface } from '../geometry/surface.js';
import { LEVEL } from '../surface/panels.js';
import { Sample } from '../surface/sample.js';

/** As a share of its length: how far from a drawn segment its pieces may lie. */
const ON_SEGMENT = 1e-6;

export interface Drawn {
  /** Edges of the surface that stay, two points each. */
  creases: number[];
  /** Points of the surface that stay. */
  corners: number[];
  /** The segments and the points that lie in a region, off the surface. */
  looseSegments: Edge[];
  loosePoints: number[];
}

/** Validation renumbers the points, and cuts segments at those on them, so they are found again by their places. */
export function findDrawn(geometry: SolidGeometry, solid: Surface, mergeFacets: boolean): Drawn {
  const { points, segments, facetOf } = solid;
  const sample = new Sample(solid);
  const given = (point: number): Vector => rowOf(geometry.points, 3, point) as Vector;
  const loops = (geometry.facets ?? []).flatMap(({ loops }) => loops);
  const lines = loops.filter((loop) => loop.length === 2).map((loop) => loop.map(given));
  const ends = Float64Array.from(lines.flat(2));
  const tree = new BoxTree(ends, [...Array(2 * lines.length).keys()], 2);
  const isOnLine = (edge: Edge): boolean => {
    const [p, q] = edge.map((point) => pointAt(points, point));
    let isOn = false;
    tree.search(boxAround([p, q]), (line) => {
      const [a, b] = lines[line];
      isOn ||= Math.max(distanceToSegment(p, a, b), distanceToSegment(q, a, b)) <= ON_SEGMENT * norm(minus(a, b));
    });
    return isOn;
  };

  const drawn: Drawn = { creases: [], corners: [], looseSegments: [], loosePoints: [] };
  for (let i = 0; i < segments.length; i += 2) {
    const edge: Edge = [segments[i], segments[i + 1]];
    const face = sample.faceBetween(...edge);
    if (face === NONE) drawn.looseSegments.push(edge);
    else if (sample.twins[face] === NONE) continue;
    else if (
      sample.senseAcross(face) < 0 ||
      facetOf[triangleOf(face)] === facetOf[triangleOf(sample.twins[face])] ||
      (!mergeFacets && sample.bends[sample.edgeOf[face]] < LEVEL) ||
      (lines.length > 0 && isOnLine(edge))
    ) {
      drawn.creases.push(...edge);
    }
  }

  const lone = [...Array.from(geometry.freePoints ?? []), ...loops.filter((loop) => loop.length === 1).flat()];
  const places = new Set(lone.map((point) => String(given(point))));
  const held = new Set(drawn.looseSegments.flat());
  const isUsed = new Uint8Array(points.length / 3);
  for (const point of solid.triangles) isUsed[point] = 1;
  isUsed.forEach((isOnSurface, point) => {
    if (!isOnSurface) drawn.loosePoints.push(point);
    else if (held.has(point) || (places.size > 0 && places.has(String(pointAt(points, point)))))
      drawn.corners.push(point);
  });
  return drawn;
}
