/** Measures of what the moves of its nodes have done to a cell. */
import type { Elements } from '../mesh/conform/elements.js';
import { SHAPES, Vtk } from '../mesh/conform/shapes.js';
import { CellShape } from '../quality/cell-shape.js';
import { Jacobian } from '../quality/jacobian.js';

/** Fills `ratios` and returns their number. They are at least 1 at rest, and positive only if the cell is valid. */
export type Gauge = (cell: number, ratios: Float64Array) => number;

/** Makes the gauge of some cells, for the places of the nodes at rest and as they move. */
export type GaugeMaker = (cells: Elements, rest: Float64Array, points: Float64Array) => Gauge;

/** A second-order tetrahedron has this many Bernstein coefficients. */
export const MOST_RATIOS = 20;

/** Each Bernstein coefficient of the Jacobian over that at rest. The centre of a quadrilateral follows the other nodes. */
export const jacobianGauge: GaugeMaker = (cells, rest, points) => (cell, ratios) => {
  const shape = cells.shape(cell);
  const jacobian = Jacobian.of(shape.kind === Vtk.Quad9 ? SHAPES[Vtk.Quad8] : shape);
  ratios.set(jacobian.load(points, cells.nodes, cells.start(cell)));
  const atRest = jacobian.load(rest, cells.nodes, cells.start(cell));
  for (let i = 0; i < atRest.length; i++) ratios[i] /= Math.max(atRest[i], 0);
  return atRest.length;
};

/** How far each dihedral angle of a tetrahedron is from flat, over `minAngle` or the least at rest if that is less. */
export const angleGauge =
  (minAngle: number): GaugeMaker =>
  ({ nodes: cells }, rest, points) => {
    const atRest = new CellShape({ dimension: 3, points: rest, cells });
    const references = new Float64Array(cells.length / 4);
    const moved = new CellShape({ dimension: 3, points, cells });
    const openness = (angle: number): number => Math.min(angle, 180 - angle);
    return (cell, ratios) => {
      references[cell] ||= Math.min(
        Math.max(minAngle, 1),
        ...atRest
          .load(4 * cell)
          .angles()
          .map(openness),
      );
      const angles = moved.load(4 * cell).angles();
      for (let i = 0; i < angles.length; i++)
        ratios[i] = (Math.sign(moved.size) * openness(angles[i])) / references[cell];
      return angles.length;
    };
  };
