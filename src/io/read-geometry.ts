import { extname } from 'node:path';
import { MeshloomError } from '../errors.js';
import type { Geometry } from '../geometry/geometry.js';
import { readBdry } from './read/bdry.js';
import { OBJ_OPENING, readObj } from './read/obj.js';
import { OFF_HEADER, readOff } from './read/off.js';
import { readPly } from './read/ply.js';
import { readComplex, readNodes, readPointSet } from './read/poly.js';
import { finish, type Input, loadBytes, loadInput, needCompanion, type Reading, withoutGz } from './read/reading.js';
import { readSmesh, SMESH_HEADER } from './read/smesh.js';
import { fitsBinaryStl, readStl } from './read/stl.js';
import { Tokens } from './read/tokens.js';

interface GeometryFormat {
  suffix: string;
  /** Recognises the format, in a file whose suffix says nothing, by its opening words or its bytes. */
  matches?(opening: Tokens, bytes: Buffer): boolean;
  read(input: Input): Promise<Geometry>;
}

const opensWith = (pattern: RegExp) => (opening: Tokens) => pattern.test(opening.peek() ?? '');

const fromText =
  (reader: (tokens: Tokens) => Reading<Geometry>) =>
  ({ path, bytes, signal }: Input): Promise<Geometry> =>
    finish(reader(new Tokens(path, bytes)), signal);

const GEOMETRY_FORMATS: GeometryFormat[] = [
  {
    suffix: '.stl',
    matches: (opening, bytes) => opening.sees('solid') || fitsBinaryStl(bytes),
    read: ({ path, bytes, signal }) => finish(readStl(path, bytes), signal),
  },
  { suffix: '.off', matches: opensWith(OFF_HEADER), read: fromText(readOff) },
  { suffix: '.obj', matches: opensWith(OBJ_OPENING), read: fromText(readObj) },
  { suffix: '.ply', matches: opensWith(/^ply$/), read: fromText(readPly) },
  {
    suffix: '.bdry',
    matches: (opening) => opensWith(/^\d+$/)(opening) && opening.find('r') !== undefined,
    read: fromText(readBdry),
  },
  { suffix: '.smesh', matches: opensWith(SMESH_HEADER), read: (input) => readEither(input, 'smesh') },
  {
    suffix: '.poly',
    matches: (opening) => opening.wordsOnLine === 4 && opensWith(/^\d+$/)(opening),
    read: (input) => readEither(input, 'poly'),
  },
  { suffix: '.node', read: fromText(readPointSet) },
];

/** Reads a geometry file, gzipped or not. The format and the dimension come from its suffix and its content. */
export async function readGeometry(path: string, { signal }: { signal?: AbortSignal } = {}): Promise<Geometry> {
  const input = await loadInput(path, signal);
  const format = formatNamedBy(path) ?? recognise(path, input.bytes);
  if (format) return format.read(input);
  const known = GEOMETRY_FORMATS.map(({ suffix }) => suffix).join(', ');
  throw new MeshloomError('UNKNOWN_FORMAT', `${path}: not in a geometry format that can be read (${known})`);
}

export function formatNamedBy(path: string): GeometryFormat | undefined {
  return GEOMETRY_FORMATS.find(({ suffix }) => suffix === extname(withoutGz(path)).toLowerCase());
}

function recognise(path: string, bytes: Buffer): GeometryFormat | undefined {
  const opening = new Tokens(path, bytes.subarray(0, 2 ** 22));
  return GEOMETRY_FORMATS.find(({ matches }) => matches?.(opening, bytes));
}

/** GRUMMP's layouts start with a word; Triangle's and TetGen's with a count, which is 0 if a .node has the points. */
async function readEither({ path, bytes, signal }: Input, layout: 'poly' | 'smesh'): Promise<Geometry> {
  const tokens = new Tokens(path, bytes);
  if (layout === 'smesh' && !opensWith(/^\d/)(tokens)) return finish(readSmesh(tokens), signal);
  let nodes = await finish(readNodes(tokens), signal);
  if (!nodes.points.length) {
    const companion = needCompanion(path, '.node', 'points');
    const nodeTokens = new Tokens(companion, await loadBytes(companion, signal));
    nodes = await finish(readNodes(nodeTokens), signal);
    if (!nodes.points.length) nodeTokens.fail('expected points, but the file has none');
  }
  return finish(readComplex(tokens, nodes, layout), signal);
}
