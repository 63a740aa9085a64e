/**
 * The order of tetrahedron refinement. Where one size rules, the mesh ends as a lattice. So points are inserted one by
 * one only in a crust, which leaves the bulk coarse, and the lattice is then written into the bulk.
 */
import type { Engine } from '../mesh/engine.js';
import { triangleArea } from '../mesh/shapes.js';
import type { Storage } from '../mesh/storage.js';
import { forWalls } from '../mesh/walks.js';
import { estimateCells } from '../sizing/estimate.js';
import { gridOver } from './bulk/grid.js';
import { Hollow } from './bulk/hollow.js';
import { layBulk } from './bulk/lay.js';
import { type Refinement, refineTetrahedra } from './tetrahedra.js';

const CELLS_PER_CUBE = 12;
/** A bulk with fewer cells than this, or a smaller share of the mesh, saves less than it costs. */
const LEAST_CELLS = 5e5;
const LEAST_SHARE = 0.5;
/** The cells in the crust over a square of wall one size wide. */
const CRUST_CELLS = 36;
/** Each time that the bulk is drawn back, the crust is refined again. It seldom takes more than five. */
const MOST_FITS = 16;

/** Refines to the vertices' sizes. Returns whether a bulk was laid. */
export function refineSolid(engine: Engine, refinement: Refinement): boolean {
  const hollow = findHollow(engine, refinement);
  let fitted = false;
  for (let fits = 0; hollow && !fitted && fits < MOST_FITS; fits++) {
    engine.apply(refineTetrahedra, { ...refinement, bulk: hollow.bulk });
    fitted = hollow.fit(engine);
  }
  const laid = fitted && layBulk(engine, hollow!);
  if (!laid) engine.apply(refineTetrahedra, refinement);
  return laid;
}

function findHollow({ storage, isStressed }: Engine, refinement: Refinement): Hollow | undefined {
  const { size, segments } = refinement;
  // Only walls and vertices keep the bulk away.
  if (size === Infinity || segments.loose) return undefined;
  const cells = estimateCells(storage, refinement);
  const least = isStressed ? 1 : Math.max(LEAST_CELLS, LEAST_SHARE * cells);
  if (!isStressed && (cells < least || cells - (CRUST_CELLS * wallArea(storage)) / size ** 2 < least)) return undefined;
  const bulk = gridOver(storage, size, isStressed ? 10 * cells : cells);
  const hollow = bulk && new Hollow(bulk, storage, refinement);
  return hollow && CELLS_PER_CUBE * hollow.countDeep() >= least ? hollow : undefined;
}

/** An inner wall counts twice. */
function wallArea(storage: Storage): number {
  let area = 0;
  forWalls(storage, (a, b, c) => (area += triangleArea(storage.points, a, b, c)));
  return area;
}
