/** Lays the layers on the walls of a domain, and finds what they leave of it. */
import { MeshloomError } from '../errors.js';
import type { PlanarDomain } from '../geometry/planar/prepare.js';
import type { Storage } from '../mesh/storage.js';
import { chordsOf, type Tracing, triangulateChords } from './chords.js';
import { raiseColumns } from './columns.js';
import { Front } from './march.js';
import type { Plan } from './plan.js';
import { type Remainder, remainderOf } from './remainder.js';
import { trace } from './trace.js';

export interface Layers {
  tracing: Tracing;
  front: Front;
  remainder: Remainder;
}

/** New vertices on a curve can cross a neighbour that is only a few roundings away, so each attempt adds fewer. */
const ATTEMPTS = [
  { even: true, onRails: true },
  { even: false, onRails: true },
  { even: false, onRails: false },
];

/** @param sized A mesh of the whole domain, with the length scale of the walls. */
export function layLayers(
  sized: Storage,
  domain: PlanarDomain,
  isWall: boolean[],
  plan: Plan,
  keepBoundary: boolean,
): Layers {
  for (const { even, onRails } of keepBoundary ? ATTEMPTS.slice(-1) : ATTEMPTS) {
    const tracing = trace(sized, domain, isWall, even);
    const chords = tracing.tracks.flatMap(chordsOf);
    const triangulated = triangulateChords(tracing, chords);
    if (!triangulated) continue;
    const front = new Front(tracing, raiseColumns(tracing, chords, triangulated, onRails), plan);
    front.march();
    const remainder = remainderOf(tracing, front);
    if (remainder) return { tracing, front, remainder };
  }
  throw new MeshloomError('INTERNAL', 'the front of the layers does not enclose the rest of the domain');
}
