/**
 * Moves the boundary of a tetrahedral mesh onto a mould. Cells may be far smaller than the way is long, so each move is
 * passed on to the vertices behind, and fades as it goes: from creases to the faces between, and from those inwards.
 */
import { Database } from '../mesh/database.js';
import { IntList } from '../mesh/int-list.js';
import { Cell, FACE, Link, NONE } from '../mesh/layout.js';
import { cellSlots, type Storage } from '../mesh/storage.js';
import type { Mould } from './mould.js';
import { Shifts } from './shifts.js';

export class Press {
  /** Where each boundary vertex that is not yet on the mould belongs. */
  readonly targets = new Map<number, number[]>();
  /** Three vertices for each wall. */
  private readonly walls: Int32Array;

  /** From here on, only the press may change the boundary. */
  constructor(storage: Storage, mould: Mould) {
    const { walls, facetAt } = listWalls(storage);
    this.walls = walls;
    const hints = new Map([...facetAt].map(([v, facet]) => [v, mould.hintFor(storage, v, facet)]));
    const shifts = new Shifts(storage);
    const aim = (onCreases: boolean): void => {
      for (const [v, hint] of hints) {
        if (onCreases ? hint.link === NONE : hint.link !== NONE || hint.triangle === NONE) continue;
        const target = [...mould.project(shifts.placeOf(v, 1), hint)];
        if (shifts.aim(v, target)) this.targets.set(v, target);
      }
    };
    aim(true);
    shifts.spread(walls, 3);
    aim(false);
    for (const [v, { link, triangle }] of hints) {
      const target = [...shifts.placeOf(v, 1)];
      if (link === NONE && triangle === NONE && shifts.aim(v, target)) this.targets.set(v, target);
    }
  }

  /** Moves the boundary as far as the cells allow. */
  apply(storage: Storage): void {
    const shifts = new Shifts(storage);
    for (const v of this.walls) shifts.reached[v] = 1;
    for (const [v, target] of this.targets) shifts.aim(v, target);
    const cells = listCells(storage);
    shifts.spread(cells, 4);
    const shares = shifts.make(cells);
    for (const v of this.targets.keys()) if (shares[v] === 1) this.targets.delete(v);
    storage.qualities.fill(0, 0, cellSlots(storage));
  }
}

function listCells(storage: Storage): Int32Array {
  const { cells } = storage;
  const list = new IntList();
  for (let cell = 0, end = cellSlots(storage) << Cell.Shift; cell < end; cell += Cell.Words) {
    for (let k = 0; k < 4 && cells[cell] !== Cell.Dead; k++) list.push(cells[cell + k]);
  }
  return list.items.subarray(0, list.length);
}

/** The walls' vertices, and the first facet at each. Outer facets have the lower numbers. */
function listWalls(storage: Storage): { walls: Int32Array; facetAt: Map<number, number> } {
  const { cells } = storage;
  const database = new Database(storage);
  const walls = new IntList();
  const facetAt = new Map<number, number>();
  for (let cell = 0, end = cellSlots(storage) << Cell.Shift; cell < end; cell += Cell.Words) {
    for (let face = 0; face < 4 && cells[cell] !== Cell.Dead; face++) {
      for (let k = 0; k < 3 && cells[cell + Cell.Links + face] & Link.Blocked; k++) {
        const v = cells[cell + FACE[4 * face + k]];
        walls.push(v);
        facetAt.set(v, Math.min(facetAt.get(v) ?? Infinity, database.wallOf(cell, face)));
      }
    }
  }
  return { walls: walls.items.subarray(0, walls.length), facetAt };
}
