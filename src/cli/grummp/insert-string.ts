/** The string of `surfins2d -s` and `surfins3d -s`. */
import { refuseOption } from '../../errors.js';
import { excerpt, quoted } from '../../io/wording.js';
import type { InsertOptions, ShapeOffset } from '../../pipeline/options/options.js';
import { type Flag } from '../flags/flag.js';

const NUMBER = String.raw`([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)`;
const OFFSET = new RegExp(String.raw`^o([+-]?\d+)x${NUMBER}y${NUMBER}(?:z${NUMBER})?n(\d+)`);
const PROJECTION = /^p(\d+)((?:[cs]\d+)*)/;
const FORMS = 'a, q, oINDEXxDXyDYnCOUNT, or pPAIRS with two cINDEX or sINDEX for each pair';

/** A negative index counts the shapes from -1, and moves one along its normals by the vector's signed length. */
function offsetOf([, index, x, y, z, count]: string[]): ShapeOffset {
  const vector = [x, y, z].filter((word) => word !== undefined).map(Number);
  if (!index.startsWith('-')) return { shape: +index, by: vector, count: +count };
  const by = Math.sign(vector.find((value) => value !== 0) ?? 0) * Math.hypot(...vector);
  return { shape: Math.max(-index - 1, 0), by, count: +count };
}

function optionsFor(text: string, flag: string): InsertOptions {
  const options: InsertOptions = {};
  for (let rest = text.replace(/\s/g, '').toLowerCase(); rest;) {
    const match = /^[aqd]/.exec(rest) ?? OFFSET.exec(rest) ?? PROJECTION.exec(rest);
    if (!match) refuseOption(`${flag} cannot be read from ${quoted(rest)} on; its pieces are ${FORMS}`);
    // The letter d asks for Delaunay swaps, which are always made.
    if (rest[0] === 'a') options.anisotropic = true;
    else if (rest[0] === 'q') options.quasiStructured = true;
    else if (rest[0] === 'o') (options.offsets ??= []).push(offsetOf(match));
    else if (rest[0] === 'p') {
      const shapes = match[2].split(/[cs]/).slice(1).map(Number);
      if (shapes.length !== 2 * +match[1]) {
        refuseOption(
          `${flag} promises ${excerpt(match[1])} pairs in ${excerpt(match[0])}, which needs ${2 * +match[1]} indices, not ${shapes.length}`,
        );
      }
      for (let i = 0; i < shapes.length; i += 2) (options.projections ??= []).push([shapes[i], shapes[i + 1]]);
    }
    rest = rest.slice(match[0].length);
  }
  return options;
}

export const INSERT_STRING: Flag = { names: '-s', description: `<STRING> How to insert: ${FORMS}`, parse: optionsFor };
