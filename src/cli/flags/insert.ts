import type { InsertOptions, Offset } from '../../pipeline/options/options.js';
import { type Flag, numberFor, refuse, tuplesFor } from './flag.js';

function offsetsFor(text: string, flag: string): Offset[] {
  return text.split(',').map((item) => {
    const [shape, ...by] = item.split(':').map((word) => numberFor(flag, word.trim())!);
    const count = by.pop();
    if (count === undefined || by.length < 1 || by.length > 3) {
      refuse(`${flag} needs SHAPE:DISTANCE:COUNT or SHAPE:DX:DY[:DZ]:COUNT, not ${JSON.stringify(item)}`);
    }
    return { shape, by: by.length === 1 ? by[0] : by, count };
  });
}

export const INSERT_FLAGS = {
  tag: {
    names: '--tag',
    description: "The tag of the first shape's faces (default: its own, or above all the mesh's)",
  },
  anisotropic: {
    names: '--anisotropic',
    description: '2D: keep the stretching of the cells around the curves',
    sets: true,
  },
  quasiStructured: {
    names: '--quasi-structured',
    description: "2D: sample the curves where the mesh's lines cross them",
    sets: true,
  },
  offsets: {
    names: '--offset',
    description: 'SHAPE:DISTANCE:COUNT along the normals, or SHAPE:DX:DY[:DZ]:COUNT: add copies; may be repeated',
    parse: offsetsFor,
    repeats: true,
  },
  projections: {
    names: '--project',
    description: "FROM:TO: give a shape another's vertices and faces; may be repeated",
    parse: (text, flag) => tuplesFor(flag, text, 'FROM:TO'),
    repeats: true,
  },
} satisfies Record<string, Flag>;

const NUMBER = String.raw`([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)`;
const OFFSET = new RegExp(String.raw`^o([+-]?\d+)x${NUMBER}y${NUMBER}(?:z${NUMBER})?n(\d+)`);
const PROJECTION = /^p(\d+)((?:[cs]\d+)*)/;
const FORMS = 'a, q, oINDEXxDXyDYnCOUNT, or pPAIRS with two cINDEX or sINDEX for each pair';

/** A negative index counts the shapes from -1, and moves one along its normals by the vector's signed length. */
function offsetOf([, index, x, y, z, count]: string[]): Offset {
  const vector = [x, y, z].filter((word) => word !== undefined).map(Number);
  if (!index.startsWith('-')) return { shape: +index, by: vector, count: +count };
  const by = Math.sign(vector.find((value) => value !== 0) ?? 0) * Math.hypot(...vector);
  return { shape: Math.max(-index - 1, 0), by, count: +count };
}

function optionsFor(text: string, flag: string): InsertOptions {
  const options: InsertOptions = {};
  for (let rest = text.replace(/\s/g, '').toLowerCase(); rest;) {
    const match = /^[aqd]/.exec(rest) ?? OFFSET.exec(rest) ?? PROJECTION.exec(rest);
    if (!match) refuse(`${flag} cannot be read from ${JSON.stringify(rest)} on; its pieces are ${FORMS}`);
    // The letter d asks for Delaunay swaps, which are always made.
    if (rest[0] === 'a') options.anisotropic = true;
    else if (rest[0] === 'q') options.quasiStructured = true;
    else if (rest[0] === 'o') (options.offsets ??= []).push(offsetOf(match));
    else if (rest[0] === 'p') {
      const shapes = match[2].split(/[cs]/).slice(1).map(Number);
      if (shapes.length !== 2 * +match[1]) {
        refuse(
          `${flag} promises ${match[1]} pairs in ${match[0]}, which needs ${2 * +match[1]} indices, not ${shapes.length}`,
        );
      }
      for (let i = 0; i < shapes.length; i += 2) (options.projections ??= []).push([shapes[i], shapes[i + 1]]);
    }
    rest = rest.slice(match[0].length);
  }
  return options;
}

/** GRUMMP's `-s`. */
export const INSERT_STRING: Flag = { names: '-s', description: `How to insert: ${FORMS}`, parse: optionsFor };
