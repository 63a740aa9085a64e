/** A split, a collapse and a swap all fill a polygon with the triangles from one vertex to its sides. */
import type { Queue } from '../../threads/scheduler.js';
import { MOST_NEIGHBOURS, Ring } from '../delaunay/planar/ring.js';
import { Cell, Link, NONE, SIDE } from '../mesh/layout.js';
import type { Gauge } from './gauge.js';

/** The polygon is a gathered ring, or the outline of the triangles at an edge. */
export class Fan extends Ring {
  /** The ends of each side, with the polygon on the left. */
  readonly starts = this.vertices;
  readonly ends = new Int32Array(MOST_NEIGHBOURS);
  private readonly regions = new Int32Array(MOST_NEIGHBOURS);
  private readonly made = new Int32Array(MOST_NEIGHBOURS);

  protected override add(cell: number, face: number): void {
    this.ends[this.count] = this.database.cells[cell + SIDE[4 * face + 1]];
    super.add(cell, face);
  }

  /** Makes the polygon that of the one or two triangles at an edge. */
  surround(cell: number, face: number): void {
    const link = this.database.cells[cell + Cell.Links + face];
    this.count = 0;
    for (let k = 0; k < 2; k++) this.add(cell, SIDE[4 * face + k]);
    for (let k = 0; k < 2 && link >= 0; k++) this.add(link & Link.Cell, SIDE[4 * (link & Link.Face) + k]);
  }

  /** The least quality of the triangles from a vertex, or any that is no more than `least`. */
  quality(gauge: Gauge, hub: number, least: number): number {
    const { starts, ends } = this;
    let worst = Infinity;
    for (let i = 0; i < this.count && worst > least; i++) {
      if (starts[i] !== hub && ends[i] !== hub) worst = Math.min(worst, gauge.quality(hub, starts[i], ends[i]));
    }
    return worst;
  }

  /**
   * Replaces the polygon's triangles, and queues the new ones. The hub may be one of its corners.
   * @param curve The curve of the walls from the hub to `first` and `second`, if there are such.
   */
  fill(hub: number, queue: Queue, curve = NONE, first = NONE, second = NONE): void {
    const { database, count, starts, ends, faces, links, walls, regions, made } = this;
    const { cells } = database;
    for (let i = 0; i < count; i++) regions[i] = database.regions[faces[i] >> Cell.Shift];
    this.vacate();
    for (let i = 0; i < count; i++) made[i] = starts[i] === hub || ends[i] === hub ? NONE : database.newCell();
    for (let i = 0; i < count; i++) {
      const cell = made[i];
      if (cell === NONE) continue;
      cells[cell] = hub;
      cells[cell + 1] = starts[i];
      cells[cell + 2] = ends[i];
      database.regions[cell >> Cell.Shift] = regions[i];
      database.attach(cell, 0, links[i], walls[i]);
      for (let face = 1; face < 3; face++) {
        const tip = face === 1 ? ends[i] : starts[i];
        const tips = face === 1 ? starts : ends;
        let next = count - 1;
        while (next >= 0 && tips[next] !== tip) next--;
        const wall = tip === first || tip === second ? Link.Wall : 0;
        if (next < 0) database.attach(cell, face, ~curve, curve);
        else if (made[next] === NONE) database.attach(cell, face, links[next], walls[next]);
        else database.attach(cell, face, made[next] + 3 - face + wall, curve);
      }
      database.enqueue(queue, cell);
    }
  }
}
