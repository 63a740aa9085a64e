/** What the layers came to, in sentences for the user. */
import { placeOf } from '../geometry/planar/outline.js';
import { type Front, TOLERANCE } from './march.js';

/** @param layerCount The number of layers, if one was asked for. */
export function notesOn(front: Front, firstHeight: number, layerCount = 0): string[] {
  const { fewest, most } = front.levels();
  const { misses, wallEdges } = front;
  const height = Number(firstHeight.toPrecision(3));
  const range = fewest === most ? most : `${fewest} to ${most}`;
  const notes = [
    most ? `layers on the walls: ${range}, the first ${height} high` : `no wall has room for a layer ${height} high`,
  ];
  if (most && misses.length) {
    notes.push(
      `wall edges whose first cell is not ${height} high within ${100 * TOLERANCE}%, for want of room: ` +
        `${misses.length} of ${wallEdges}, one at ${placeOf(misses[0][0], misses[0][1])}`,
    );
  }
  if (most < layerCount) {
    notes.push(`no column reaches ${layerCount} layers, since each stops where its cells are square or near others`);
  }
  return notes;
}
