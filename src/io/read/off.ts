/** Geomview's OFF. Colours, normals and texture coordinates are ignored. */
import type { SolidGeometry } from '../../geometry/geometry.js';
import { pausesAt, type Reading } from './reading.js';
import { unreadNote } from './records.js';
import { Tessellation } from './tessellation.js';
import type { Tokens } from './tokens.js';

/** Some writers leave no space between the keyword and the number of vertices. */
export const OFF_HEADER = /^(?:st)?c?n?off(\d*)$/;

export function* readOff(tokens: Tokens): Reading<SolidGeometry> {
  const header = OFF_HEADER.exec(tokens.peek() ?? '');
  if (header) tokens.skip();
  else if (Number.isNaN(tokens.peekNumber())) tokens.unexpected('OFF');
  if (tokens.sees('binary')) tokens.fail('binary OFF cannot be read; save the file as text');
  const pointCount = header?.[1] ? Number(header[1]) : tokens.count('vertices', 0, 3);
  const faceCount = tokens.count('faces', 0, 2);
  tokens.skipLine();
  const surface = new Tessellation(tokens.file);
  for (let i = 0; i < pointCount; i++) {
    if (pausesAt(i)) yield;
    surface.readPoint(tokens);
    tokens.skipLine();
  }
  for (let i = 0; i < faceCount; i++) {
    if (pausesAt(i)) yield;
    const line = tokens.line;
    if (tokens.done) tokens.fail(`expected ${faceCount} faces, but the file ends after ${i}`);
    for (let k = tokens.count('vertices of a face'); k > 0; k--) {
      surface.addCorner(tokens.integer('a vertex index', 0, pointCount - 1));
    }
    surface.endFace(line);
    tokens.skipLine();
  }
  if (!tokens.done) surface.notes.push(unreadNote(tokens));
  return yield* surface.toGeometry();
}
