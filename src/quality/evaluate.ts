/** A quality measure over the shared mesh, in parallel. */
import { defineSweep, type Engine } from '../mesh/engine.js';
import { Cell, Point } from '../mesh/layout.js';
import { CellShape } from './cell-shape.js';
import { type Distribution, MEASURES, Tally } from './measures.js';

export const measureSweep = defineSweep('measure', ({ cells, points, storage }, measure: number) => (first, end) => {
  const { dimension } = storage;
  const shape = new CellShape({ dimension, points, cells }, 1 << Point.Shift);
  const tally = new Tally(MEASURES[dimension][measure]);
  for (let cell = first; cell < end; cell += Cell.Words) if (cells[cell] !== Cell.Dead) tally.count(shape.load(cell));
  return tally.totals;
});

export function evaluate(engine: Engine, measure: number): Distribution {
  const tally = new Tally(MEASURES[engine.storage.dimension][measure]);
  for (const totals of engine.sweep(measureSweep, measure)) tally.merge(totals);
  return tally.distribution();
}
