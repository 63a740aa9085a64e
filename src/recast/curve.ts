/** Moves the nodes of a mesh's outer and inner faces to their targets, as far as the cells stay sound. */
import { rowOf } from '../geometry/rows.js';
import { gapBetween } from '../geometry/transform.js';
import { cellsOf, facesOf } from '../mesh/conform/elements.js';
import type { Mesh } from '../mesh/mesh.js';
import { carryBends, carryShifts } from './carry.js';
import { EDGE_ENDS, elevate, fillCentres } from './elevate.js';
import { angleGauge, jacobianGauge } from './gauges.js';
import type { Targets } from './target.js';
import { type Limits, untangle } from './untangle.js';
import { Warp } from './warp.js';

/** For a cell's angles when its vertices move, and for the Bernstein coefficients of its Jacobian when its edges bend. */
const LIFTING: Limits = { goal: 1, floor: 0.75 };
const BENDING: Limits = { goal: 0.3, floor: 0.05 };

/** As shares of an edge: how far a vertex may be off the shape and count as on it, and the least bend worth making. */
const ON_SHAPE = 1e-4;
const LEAST_BEND = 1e-9;
const ROUNDING = 4 * Number.EPSILON;

/**
 * Calls `visit` with the ends of each edge of the outer and inner faces, once for each face, the node between them,
 * and the face's tag if it is an outer one, or else 0.
 */
export function eachWallEdge(mesh: Mesh, visit: (a: number, b: number, middle: number, tag: number) => void): void {
  for (const list of [mesh.boundary, mesh.interfaces]) {
    const faces = facesOf(mesh, list);
    for (let face = 0; face < faces.count; face++) {
      const { kind, corners } = faces.shape(face);
      const [nodes, ends] = [faces.nodesOf(face), EDGE_ENDS[kind]];
      const tag = list === mesh.boundary ? faces.tags[face] : 0;
      for (let i = 0; 2 * i < ends.length; i++)
        visit(nodes[ends[2 * i]], nodes[ends[2 * i + 1]], nodes[corners + i], tag);
    }
  }
}

/** Moves the vertices of a mesh of tetrahedra onto the shape. Returns all places, and the moves of those on walls. */
export function liftVertices(
  mesh: Mesh,
  targets: Targets,
  minAngle: number,
): { points: Float64Array; lifted: number; farthest: number } {
  const warp = new Warp(cellsOf(mesh), mesh.points, angleGauge(minAngle));
  const moving = new Set<number>();
  for (const { faces } of [mesh.boundary, mesh.interfaces]) {
    faces.forEach((v, i) => {
      warp.pinned[v] = 1;
      const [target, next] = [targets.vertices.get(v), faces[i % 3 === 2 ? i - 2 : i + 1]];
      if (!target || gapBetween(target, rowOf(mesh.points, 3, v)) <= ON_SHAPE * warp.distance(v, next)) return;
      warp.points.set(target, 3 * v);
      moving.add(v);
    });
  }
  if (moving.size) {
    carryShifts(warp);
    untangle(warp, LIFTING);
  }
  const moves = [...moving].map((v) => gapBetween(rowOf(warp.points, 3, v), rowOf(mesh.points, 3, v))).filter(Boolean);
  return { points: warp.points, lifted: moves.length, farthest: moves.reduce((a, b) => Math.max(a, b), 0) };
}

export interface Curved {
  mesh: Mesh;
  /** The number of edges whose shape is curved. */
  curved: number;
  /** The middle nodes that stay off the shape: because an end of their edge does, and to keep a cell sound. */
  adrift: number[];
  backed: number[];
}

/** The second-order mesh. No vertex moves. */
export function bendEdges(linear: Mesh, targets: Targets): Curved {
  const mesh = elevate(linear);
  const { dimension, points: rest } = mesh;
  const warp = new Warp(cellsOf(mesh), rest, jacobianGauge);
  warp.pinned.fill(1, 0, linear.points.length / dimension);
  const gapAt = (v: number): number => {
    const place = rowOf(rest, dimension, v);
    return gapBetween(targets.vertices.get(v) ?? place, place);
  };
  const adrift = new Set<number>();
  let curved = 0;
  eachWallEdge(mesh, (a, b, node) => {
    if (warp.pinned[node]) return;
    warp.pinned[node] = 1;
    const target = targets.middle(a, b, rest);
    if (!target) return;
    const [chord, length] = [rowOf(rest, dimension, node), warp.distance(a, b)];
    const bend = gapBetween(target, chord);
    if (!(bend > LEAST_BEND * length + ROUNDING * Math.max(...chord.map(Math.abs)))) return;
    curved++;
    // Between ends that are off the shape, a middle on it would make a wrinkle.
    const gaps = [a, b].map(gapAt);
    const share = 1 - gaps.reduce((sum, gap) => sum + (gap > ON_SHAPE * length ? gap : 0), 0) / bend;
    if (share < 1) adrift.add(node);
    if (share > 0)
      warp.points.set(share < 1 ? chord.map((x, k) => x + share * (target[k] - x)) : target, dimension * node);
  });
  if (!curved) return { mesh, curved, adrift: [], backed: [] };
  carryBends(warp);
  const backed = [...untangle(warp, BENDING)].filter((node) => !adrift.has(node));
  fillCentres(warp.cells, { components: dimension, values: warp.points });
  return { mesh: { ...mesh, points: warp.points }, curved, adrift: [...adrift], backed };
}
