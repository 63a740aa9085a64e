/**
 * The front: a column on each wall vertex, and a fan of them on a sharp convex corner. The domain is on the left of
 * the way from a column to the next, and the strip between the two gains a cell whenever either rises.
 *
 *   tip ------ next.tip
 *    |            |
 *  vertex --- next.vertex
 */
import { nextFace, previousFace } from '../geometry/planar/linked-triangles.js';
import {
  type ChordMesh,
  DEGREE,
  gapOf,
  type Sector,
  sectorsOf,
  type Tracing,
  type Track,
  type TrackChord,
} from './chords.js';
import { Rail } from './rail.js';

/** A corner that turns by more than this gets a fan, whose columns are at most `FAN_STEP` apart. */
const FAN_TURN = 35 * DEGREE;
const FAN_STEP = 18.01 * DEGREE;

export class Column {
  previous?: Column;
  next?: Column;
  /** Where the layer being laid takes it; `vertex` if it has stopped. Columns that merge have the same. */
  tip: number;
  /** The number of layers under it. */
  level = 0;
  stopped = false;
  /** The unit direction in which it rises. These start as fractions, so that V8 stores them as doubles throughout. */
  dx = 0.5;
  dy = 0.5;
  /** A fan's columns keep their directions. */
  inFan = false;
  rail?: Rail;
  /** How far the front turns towards the domain here, in radians. */
  turn = 0.5;

  /** @param width The spacing of the wall at its foot. */
  constructor(
    public vertex: number,
    readonly region: number,
    readonly width: number,
  ) {
    this.tip = vertex;
  }
}

/** The corners of the cell that the layer being laid adds to a column's strip. Fewer than three make no cell. */
export function cellOf({ vertex: a, tip: d, next }: Column): number[] {
  const { vertex: b, tip: c } = next!;
  const corners = [a];
  if (b !== a) corners.push(b);
  if (c !== b) corners.push(c);
  if (d !== c && d !== a) corners.push(d);
  return corners;
}

/**
 * The columns on the walls.
 * @param onRails Whether a column at the end of a wall may run along the curve that goes on from there.
 */
export function raiseColumns(
  tracing: Tracing,
  chords: TrackChord[],
  { mesh, pointOf }: ChordMesh,
  onRails: boolean,
): Column[] {
  const { xy } = tracing;
  const { cells, walls, regions } = mesh;
  const rails = new Map<number, Rail>();
  const railAlong = (track: Track, fromStart: boolean): Rail => {
    const key = 2 * track.curve + +fromStart;
    if (!rails.has(key)) {
      const rail = new Rail(tracing, track, fromStart);
      rails.set(key, rail);
      rail.twin = track.twin && railAlong(track.twin, fromStart);
    }
    return rails.get(key)!;
  };
  /** A wall's chord as it leaves the point at one corner of the mesh. */
  const armOf = (face: number, corner: number): { track: Track; forward: boolean; near: number; far: number } => {
    const { a, b, track } = chords[walls[face]];
    const forward = pointOf.get(a) === cells[corner];
    return { track, forward, near: forward ? a : b, far: forward ? b : a };
  };

  const columnsIn = ({ arriving, leaving, angle }: Sector): Column[] => {
    const arms = [armOf(arriving, previousFace(arriving)), armOf(leaving, nextFace(leaving))];
    const own = arms.filter(({ track }) => track.isWall);
    if (!own.length) return [];
    const { near, far } = arms[1];
    const width = own.reduce((sum, arm) => sum + gapOf(xy, near, arm.far) / own.length, 0);
    const create = (): Column => new Column(near, regions[Math.floor(arriving / 3)], width);
    if (own.length === 1 && !onRails) return [Object.assign(create(), { stopped: true })];

    // The columns turn clockwise, from the normal of the wall that arrives to that of the wall that leaves.
    const heading = Math.atan2(xy[2 * far + 1] - xy[2 * near + 1], xy[2 * far] - xy[2 * near]);
    const [before, after] = arms.map(({ track }) => (track.isWall ? Math.PI / 2 : 0));
    const turn = angle - before - after;
    const steps = turn > FAN_TURN ? Math.ceil(turn / FAN_STEP) : 0;
    const columns = Array.from({ length: steps + 1 }, create);
    columns.forEach((column, i) => {
      const direction = heading + after + turn * (steps ? 1 - i / steps : 0.5);
      [column.dx, column.dy, column.inFan] = [Math.cos(direction), Math.sin(direction), steps > 0];
      if (i) link(columns[i - 1], column);
    });
    arms.forEach(({ track, forward }, end) => {
      if (!track.isWall) columns[end * steps].rail = railAlong(track, forward);
    });
    return columns;
  };

  const sectors = sectorsOf(mesh);
  const columns = sectors.map(columnsIn);
  const arrivals = new Map(sectors.map(({ arriving }, i) => [arriving, columns[i][0]]));
  sectors.forEach(({ leaving }, i) => {
    if (chords[walls[leaving]].track.isWall) link(columns[i].at(-1)!, arrivals.get(leaving)!);
  });
  return columns.flat();
}

export function link(column: Column, next: Column): void {
  column.next = next;
  next.previous = column;
}
