/** STL, text and binary. The stored normals are ignored. */
import type { SolidGeometry } from '../../geometry/geometry.js';
import { malformed } from '../wording.js';
import { pausesAt, type Reading } from './reading.js';
import { Tessellation } from './tessellation.js';
import { Tokens } from './tokens.js';

const TITLE_BYTES = 80;
const HEADER_BYTES = TITLE_BYTES + 4;
const NORMAL_BYTES = 12;
const RECORD_BYTES = 50;
const KEYWORDS = ['facet', 'endsolid', 'solid', 'end', 'color'] as const;

/** Whether the length is just what a binary header promises. The title proves nothing: it may start with "solid". */
export function fitsBinaryStl(bytes: Buffer): boolean {
  return bytes.length >= HEADER_BYTES && bytes.length === HEADER_BYTES + RECORD_BYTES * bytes.readUInt32LE(TITLE_BYTES);
}

export function readStl(file: string, bytes: Buffer): Reading<SolidGeometry> {
  if (fitsBinaryStl(bytes)) return readBinary(file, bytes);
  const tokens = new Tokens(file, bytes);
  // The count and the first records of a binary file hold zero bytes; decoded UTF-16 does not.
  const binary = bytes.subarray(TITLE_BYTES, 1024).includes(0) && !/facet\s+normal/i.test(opening(tokens));
  return binary && bytes.length >= HEADER_BYTES ? readBinary(file, bytes) : readText(tokens);
}

const opening = (tokens: Tokens): string => tokens.bytes.toString('latin1', 0, 65536);

function* readBinary(file: string, bytes: Buffer): Reading<SolidGeometry> {
  const refuse = (cause: string): never => {
    throw malformed(file, cause);
  };
  const promised = bytes.readUInt32LE(TITLE_BYTES);
  const room = (bytes.length - HEADER_BYTES) / RECORD_BYTES;
  // Exporters that stream their output leave the count at 0.
  const count = promised === 0 && Number.isInteger(room) ? room : promised;
  if (count > room) {
    refuse(`the file is cut short: its binary header promises ${count} triangles, but it holds ${Math.floor(room)}`);
  }
  if (count === 0) refuse('expected triangles, but the binary header promises none');
  const notes =
    promised === room
      ? []
      : [`the header promises ${promised} triangles, but the file has room for ${room}; ${count} were read`];
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const points = new Float64Array(9 * count);
  const triangles = new Int32Array(3 * count);
  for (let t = 0; t < count; t++) {
    if (pausesAt(t)) yield;
    const at = HEADER_BYTES + RECORD_BYTES * t + NORMAL_BYTES;
    for (let k = 0; k < 9; k++) {
      const value = view.getFloat32(at + 4 * k, true);
      if (!Number.isFinite(value)) refuse(`triangle ${t} has the coordinate ${value}, at byte ${at + 4 * k}`);
      points[9 * t + k] = value;
    }
    for (let i = 3 * t; i < 3 * t + 3; i++) triangles[i] = i;
  }
  return { dimension: 3, points, triangles, source: { file, notes } };
}

/** A name ends with its line, or at the next facet or solid in a file without line breaks. */
function endsName(tokens: Tokens): boolean {
  const ahead = tokens.fork();
  if (ahead.accept('solid') && ahead.lineGoesOn && !ahead.sees('facet')) ahead.skip();
  return ahead.lineGoesOn && ahead.accept('facet') && ahead.sees('normal');
}

function* readText(tokens: Tokens): Reading<SolidGeometry> {
  const surface = new Tessellation(tokens.file);
  let closed = false;
  if (!tokens.sees('solid') && !tokens.sees('facet')) tokens.unexpected('solid');
  for (let record = 0; !tokens.done; record++) {
    if (pausesAt(record)) yield;
    const keyword = tokens.oneOf(KEYWORDS);
    closed = keyword === 'endsolid' || keyword === 'end';
    if (keyword === 'end') tokens.expect('solid');
    if (keyword === 'facet') readFacet(tokens, surface);
    else if (keyword === 'solid') surface.startGroup(tokens.restOfLine(endsName));
    else tokens.restOfLine(endsName);
  }
  if (!closed) surface.notes.push('the file ends without endsolid, so it may be cut short');
  return yield* surface.toGeometry();
}

function readFacet(tokens: Tokens, surface: Tessellation): void {
  const line = tokens.lastLine;
  // A normal is skipped unparsed, since exporters write nan or 1.#IND for a triangle with no area.
  if (tokens.accept('normal')) for (let k = 0; k < 3 && !tokens.sees('outer'); k++) tokens.skip();
  tokens.expect('outer');
  tokens.expect('loop');
  for (let k = 0; k < 3 || tokens.sees('vertex'); k++) {
    tokens.expect('vertex');
    surface.addCorner(surface.pointCount);
    surface.readPoint(tokens);
  }
  if (!tokens.accept('endloop')) expectInTwoWords(tokens, 'loop');
  if (!tokens.accept('endfacet')) expectInTwoWords(tokens, 'facet');
  surface.endFace(line);
}

function expectInTwoWords(tokens: Tokens, block: string): void {
  if (!tokens.accept('end') || !tokens.accept(block)) tokens.unexpected(`end${block}`);
}
