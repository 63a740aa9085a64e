import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { MeshloomError, throwIfAborted } from '../errors.js';
import type { Geometry } from '../geometry/geometry.js';
import { systemReason } from './files.js';
import { readBdry } from './read/bdry.js';
import { readSmesh, SMESH_HEADER } from './read/smesh.js';
import { decodeText, Tokens } from './read/tokens.js';

interface GeometryFormat {
  suffix: string;
  /** Recognises the format in a file whose suffix says nothing. */
  matches(tokens: Tokens): boolean;
  read(tokens: Tokens): Geometry;
}

export const GEOMETRY_FORMATS: GeometryFormat[] = [
  {
    suffix: '.bdry',
    matches: (tokens) => tokens.holds('r') && /^\d+$/.test(tokens.peek() ?? ''),
    read: readBdry,
  },
  { suffix: '.smesh', matches: (tokens) => SMESH_HEADER.test(tokens.peek() ?? ''), read: readSmesh },
];

/** Reads a geometry file. The format and the dimension come from its suffix and its content. */
export async function readGeometry(path: string, { signal }: { signal?: AbortSignal } = {}): Promise<Geometry> {
  let text: string;
  try {
    text = decodeText(await readFile(path, { signal }));
  } catch (error) {
    throwIfAborted(signal);
    throw new MeshloomError('CANNOT_READ', `${path}: cannot be read: ${systemReason(error)}`);
  }
  const tokens = new Tokens(path, text);
  const format =
    GEOMETRY_FORMATS.find(({ suffix }) => suffix === extname(path).toLowerCase()) ??
    GEOMETRY_FORMATS.find(({ matches }) => matches(tokens));
  if (format) return format.read(tokens);
  const known = GEOMETRY_FORMATS.map(({ suffix }) => suffix).join(', ');
  throw new MeshloomError('UNKNOWN_FORMAT', `${path}: not in a geometry format that can be read (${known})`);
}
