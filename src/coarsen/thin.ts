/** Coarsening to a given length scale, which leaves the domain's shape alone. */
import { Boundary } from '../delaunay/planar/boundary.js';
import type { Improvement } from '../improve/passes.js';
import type { Goals } from '../improve/planar/goals.js';
import { Database } from '../mesh/database.js';
import type { Engine } from '../mesh/engine.js';
import { Kind, kindOf } from '../mesh/layout.js';
import { Neighbourhood } from './neighbourhood.js';
import { type Removal, removeVertices, settle } from './removal.js';
import { Fate, Selection } from './selection.js';

export interface Thinning {
  /** Vertices conflict within this many times the mean of their length scales. */
  spacing: number;
  /** Limits the vertices that may go. The others clear their surroundings first. */
  mayGo: (vertex: number) => boolean;
}

/** How many vertices were chosen to go, and how many of those no contraction could remove. */
export interface Thinned {
  chosen: number;
  stayed: number;
}

/** Removes vertices until none is much nearer to a neighbour than `Point.Size` asks. */
export function thin(engine: Engine, domain: Goals | Improvement, { spacing, mayGo }: Thinning): Thinned {
  const database = new Database(engine.storage);
  const solid = 'segments' in domain ? domain : undefined;
  const boundary = 'curves' in domain ? new Boundary(database, domain.curves) : undefined;
  const isHeld = (v: number): boolean => {
    const label = database.labels[v];
    if (kindOf(label) === Kind.Free) return false;
    if (domain.keepBoundary || kindOf(label) === Kind.Corner) return true;
    return !!boundary && !boundary.slides(v);
  };
  const around = new Neighbourhood(database, solid?.segments.pinched);
  const selection = new Selection(around);
  const fates = new Uint8Array(around.vertexCount);
  for (const v of selection.order) if (isHeld(v) || !mayGo(v)) fates[v] = Fate.Stays;
  selection.choose(fates, spacing);
  const doomed = selection.order.filter((v) => fates[v] === Fate.Goes);
  const removal: Removal = { solid, settle: (_, since) => settle(engine, solid, since) };
  return { chosen: doomed.length, stayed: removeVertices(engine, doomed, removal).length };
}
