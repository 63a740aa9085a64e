/** Makes one mesh of the layers and the triangles of the remainder. */
import { sharedDoubles, sharedInts } from '../../threads/shared.js';
import { MeshloomError } from '../errors.js';
import { NONE } from '../geometry/planar/linked-triangles.js';
import { orient2dAt } from '../geometry/predicates.js';
import { matchFaces, NO_SIDE } from '../mesh/conform/adjacency.js';
import { cellsOf, ElementList, facesOf } from '../mesh/conform/elements.js';
import { SHAPES, Vtk } from '../mesh/conform/shapes.js';
import { atOnce } from '../mesh/conform/slices.js';
import type { Faces, Mesh } from '../mesh/mesh.js';
import { gapOf } from './chords.js';
import type { Front } from './march.js';
import { type Remainder, RIM } from './remainder.js';

/** All cells are cut the same way, unless the other diagonal is shorter by this share of a cell's short side. */
const SLANT = 0.2;

/**
 * The cells of the layers carry `~i` for a region, where i counts the front's cells, so that the halves of each can
 * be found after renumbering. `settleCells` gives them their regions.
 */
export function joinLayers(rest: Mesh, xy: number[], front: Front, { fixed }: Remainder): Mesh {
  const { points, numbers } = joinPoints(rest, xy, front);
  const cells = sharedInts(rest.cells.length + 3 * front.triangles);
  const regions = sharedInts(cells.length / 3);
  cells.set(rest.cells);
  regions.set(rest.regions);
  let count = rest.regions.length;
  const add = (cell: number, a: number, b: number, c: number): void => {
    cells[3 * count] = numbers[a];
    cells[3 * count + 1] = numbers[b];
    cells[3 * count + 2] = numbers[c];
    regions[count++] = ~cell;
  };
  for (let cell = 0; cell < front.regions.length; cell++) {
    const [a, b, c, d] = front.cells.slice(4 * cell, 4 * cell + 4);
    // The first corner of each half is the one off the diagonal.
    if (c === d) add(cell, a, b, c);
    else if (gapOf(xy, a, c) - gapOf(xy, b, d) > SLANT * Math.min(gapOf(xy, a, b), gapOf(xy, b, c))) {
      add(cell, a, b, d);
      add(cell, c, d, b);
    } else {
      add(cell, b, c, a);
      add(cell, d, a, c);
    }
  }

  const facesFrom = ({ faces, tags }: Faces, inner: boolean): Faces => {
    const rows = Array.from(tags, (tag, i) => [faces[2 * i], faces[2 * i + 1], tag]).filter((row) => row[2] !== RIM);
    for (const { a, b, left, right, track } of fixed) {
      if ((left > 0 && right > 0) !== inner) continue;
      // An edge has on its left the domain, or the lower of two regions.
      const forward = inner ? left <= right : left > 0;
      rows.push([numbers[forward ? a : b], numbers[forward ? b : a], track.tag]);
    }
    return { faces: Int32Array.from(rows.flatMap(([a, b]) => [a, b])), tags: Int32Array.from(rows, (row) => row[2]) };
  };
  const [boundary, interfaces] = [facesFrom(rest.boundary, false), facesFrom(rest.interfaces, true)];
  const mesh = { ...rest, points, cells, regions, boundary, interfaces };
  verify(mesh, rest.regions.length);
  return mesh;
}

/** The vertices of the layers follow those of the rest. Those that both have never moved, and are known by place. */
function joinPoints(rest: Mesh, xy: number[], front: Front): { points: Float64Array; numbers: Int32Array } {
  const keyOf = (points: ArrayLike<number>, v: number): string => `${points[2 * v]} ${points[2 * v + 1]}`;
  const onRim = new Map([...rest.boundary.faces, ...rest.interfaces.faces].map((v) => [keyOf(rest.points, v), v]));
  const numbers = new Int32Array(xy.length / 2).fill(NONE);
  for (const v of front.rim()) numbers[v] = onRim.get(keyOf(xy, v)) ?? NONE;
  let count = rest.points.length / 2;
  for (const v of front.cells) if (numbers[v] === NONE) numbers[v] = count++;
  const points = sharedDoubles(2 * count);
  points.set(rest.points);
  numbers.forEach((to, v) => {
    if (to === NONE) return;
    points[2 * to] = xy[2 * v];
    points[2 * to + 1] = xy[2 * v + 1];
  });
  return { points, numbers };
}

/** Positive cells that meet edge to edge, and end only at the boundary, fill what that encloses exactly once. */
function verify(mesh: Mesh, firstUnchecked: number): void {
  const { points, cells, boundary } = mesh;
  const fail = (fault: string): never => {
    throw new MeshloomError('INTERNAL', `the layers ${fault}`);
  };
  for (let at = 3 * firstUnchecked; at < cells.length; at += 3) {
    if (!(orient2dAt(points, 2 * cells[at], 2 * cells[at + 1], 2 * cells[at + 2]) > 0)) fail('have an inverted cell');
  }
  const { across, turns, owners, crowded } = atOnce(
    matchFaces(points.length / 2, cellsOf(mesh), facesOf(mesh, boundary)),
  );
  let open = 0;
  for (let side = 0; side < cells.length; side++) {
    if (across[side] === NO_SIDE) open++;
    else if (turns[side] === turns[across[side]]) fail('overlap');
  }
  const isBounded = open === owners.length && owners.every((side) => side !== NO_SIDE && across[side] === NO_SIDE);
  if (crowded || !isBounded) fail('do not meet the other cells edge to edge');
}

/** Gives the cells of the layers their regions, and with `quads` makes each whole again. */
export function settleCells(mesh: Mesh, front: Front, quads: boolean): Mesh {
  const { cells, regions } = mesh;
  const settled = regions.map((region) => (region < 0 ? front.regions[~region] : region));
  if (!quads) return { ...mesh, regions: settled };
  const list = new ElementList(2);
  const firstHalves = new Int32Array(front.regions.length).fill(NONE);
  regions.forEach((region, i) => {
    const cell = ~region;
    if (region > 0 || front.cells[4 * cell + 2] === front.cells[4 * cell + 3]) {
      list.add(SHAPES[Vtk.Triangle], settled[i], cells, 3 * i);
    } else if (firstHalves[cell] === NONE) firstHalves[cell] = i;
    else {
      const at = 3 * firstHalves[cell];
      list.add(SHAPES[Vtk.Quad], settled[i], [cells[at], cells[at + 1], cells[3 * i], cells[at + 2]]);
    }
  });
  const { nodes, tags, layout } = list.finish();
  return { ...mesh, cells: nodes, regions: tags, ...(layout && { layout }) };
}
