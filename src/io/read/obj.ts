/** Wavefront's OBJ: vertices, faces, and the groups or objects that name them. */
import type { SolidGeometry } from '../../geometry/geometry.js';
import { excerpt } from '../wording.js';
import { pausesAt, type Reading } from './reading.js';
import { Tessellation } from './tessellation.js';
import type { Tokens } from './tokens.js';

export const OBJ_OPENING = /^(v|vn|vt|g|o|mtllib|usemtl)$/;

/** Statements that say nothing of a surface's shape. */
const APPEARANCE = /^(vp|s|mg|mtllib|usemtl|maplib|usemap|bevel|[cd]_interp|lod|shadow_obj|trace_obj)$/;

export function* readObj(tokens: Tokens): Reading<SolidGeometry> {
  const surface = new Tessellation(tokens.file, 1);
  const skipped = new Set<string>();
  let object = '';
  for (let record = 0; !tokens.done; record++) {
    if (pausesAt(record)) yield;
    if (tokens.accept('v')) {
      tokens.needOnLine('3 coordinates');
      surface.readPoint(tokens);
    } else if (tokens.accept('f')) readFace(tokens, surface);
    else if (tokens.accept('o')) surface.startGroup((object = tokens.restOfLine()));
    else if (tokens.accept('g')) surface.startGroup(tokens.restOfLine() || object);
    else if (tokens.sees('surf')) tokens.fail('free-form surfaces cannot be read; export the model as polygons');
    else if (!tokens.accept('vn') && !tokens.accept('vt')) {
      // Skipping a damaged vertex would shift the numbers of all later ones.
      if (!/^[a-z][a-z_]*2?$/.test(tokens.peek()!)) tokens.unexpected('a statement such as v or f');
      const keyword = tokens.word('a statement');
      if (!APPEARANCE.test(keyword) && skipped.size < 5) skipped.add(excerpt(keyword));
    }
    tokens.skipLine();
  }
  if (skipped.size) surface.notes.push(`statements that are not faces were left out: ${[...skipped].join(', ')}`);
  return yield* surface.toGeometry();
}

function readFace(tokens: Tokens, surface: Tessellation): void {
  const line = tokens.lastLine;
  for (; tokens.lineGoesOn; tokens.skip()) {
    const index = tokens.peekBeforeSlash();
    if (index !== (index | 0) || index === 0 || index < -surface.pointCount) {
      tokens.unexpected(`a vertex index (from 1 up, or from -1 down to -${surface.pointCount})`);
    }
    surface.addCorner(index < 0 ? surface.pointCount + index : index - 1);
  }
  surface.endFace(line);
}
