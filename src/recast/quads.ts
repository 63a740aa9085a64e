/** Merges triangles in pairs into convex quadrilaterals. */
import { groupByKey } from '../geometry/grouping.js';
import { nextFace, NONE, previousFace } from '../geometry/planar/linked-triangles.js';
import { triangleOf } from '../geometry/solid/edges.js';
import { cellsOf, ElementList } from '../mesh/conform/elements.js';
import { SHAPES, Vtk } from '../mesh/conform/shapes.js';
import type { Mesh } from '../mesh/mesh.js';
import { pairColumns } from './columns.js';
import { maximiseMatching } from './matching.js';
import { bluntnessOf, Pairs } from './pairs.js';

/** Limits on a quadrilateral's greatest angle. Each is tried to the full before the next, so blunt cells are few. */
const STAGES = [130, 140, 150].map(bluntnessOf);
const BLUNTEST = STAGES.at(-1)!;
/** For a flow solver. A rhombus costs a finite volume scheme more accuracy than the two triangles that it replaces. */
export const NEARLY_SQUARE = [105].map(bluntnessOf);
/** The limit where both sides of the angle are walls. They may be one curve, and of second order make a straight angle. */
const BLUNTEST_AT_WALL = bluntnessOf(130);
/** Pairs are sorted into this many grades of bluntness. */
const GRADES = 256;

export function mergeTriangles(mesh: Mesh, stages = STAGES): Mesh {
  const pairs = new Pairs(mesh);
  pairColumns(pairs, stages.at(-1)!);
  pairTheRest(pairs, stages);

  const cells = cellsOf(mesh);
  const list = new ElementList(2);
  const corners = new Int32Array(4);
  for (let cell = 0, t = 0; cell < cells.count; cell++) {
    const isTriangle = pairs.cells[t] === cell;
    const mate = isTriangle ? pairs.mates[t] : NONE;
    if (mate === NONE) list.add(cells.shape(cell), cells.tags[cell], cells.nodes, cells.start(cell));
    else if (mate > t) {
      let side = 3 * t;
      while (pairs.across[side] === NONE || triangleOf(pairs.across[side]) !== mate) side++;
      corners[0] = pairs.apexes[side];
      corners[1] = pairs.start(side);
      corners[2] = pairs.apexes[pairs.across[side]];
      corners[3] = pairs.end(side);
      list.add(SHAPES[Vtk.Quad], cells.tags[cell], corners);
    }
    if (isTriangle) t++;
  }
  const { nodes, tags, layout } = list.finish();
  return { ...mesh, cells: nodes, regions: tags, ...(layout && { layout }) };
}

/** Takes the best pairs first, and then exchanges mates along paths until no more triangles can be paired. */
function pairTheRest(pairs: Pairs, stages: number[]): void {
  const { across, apexes, mates } = pairs;
  const closesWall = (side: number): boolean =>
    across[previousFace(side)] === NONE &&
    across[nextFace(across[side])] === NONE &&
    pairs.bluntnessAt(apexes[side], pairs.start(side), apexes[across[side]]) > BLUNTEST_AT_WALL;
  const gradeOf = (bluntness: number): number => Math.max(Math.ceil((bluntness / BLUNTEST) * GRADES), 0);
  const unfit = GRADES + 1;
  const grades = across.map((twin, side) => {
    if (twin < side || !pairs.isFree(side) || !pairs.isFree(twin) || closesWall(side) || closesWall(twin)) return unfit;
    return Math.min(gradeOf(pairs.bluntness(side)), unfit);
  });
  const { starts, entries } = groupByKey(grades, unfit + 1);

  const neighbours = new Int32Array(across.length).fill(NONE);
  let next = 0;
  for (const limit of stages) {
    for (; next < starts[gradeOf(limit) + 1]; next++) {
      const side = entries[next];
      neighbours[side] = triangleOf(across[side]);
      neighbours[across[side]] = triangleOf(side);
      if (pairs.isFree(side) && pairs.isFree(across[side])) pairs.join(side);
    }
    maximiseMatching(neighbours, mates);
  }
}
