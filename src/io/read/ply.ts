/** Stanford's PLY, as text or in either byte order. Only positions and faces are kept. */
import type { SolidGeometry } from '../../geometry/geometry.js';
import { excerpt } from '../wording.js';
import { pausesAt, type Reading } from './reading.js';
import { unreadNote } from './records.js';
import { Tessellation } from './tessellation.js';
import type { Tokens } from './tokens.js';
import { BinaryValues, type Scalar, scalarNamed, TextValues, type Values } from './values.js';

interface Property {
  name: string;
  type: Scalar;
  /** The type of a list's length. */
  length?: Scalar;
}

interface Element {
  name: string;
  count: number;
  line: number;
  properties: Property[];
}

export function* readPly(tokens: Tokens): Reading<SolidGeometry> {
  const { format, elements } = readHeader(tokens);
  const body: Values =
    format === 'ascii'
      ? new TextValues(tokens)
      : new BinaryValues(tokens.file, tokens.bytes, tokens.nextLineOffset, format === 'binary_little_endian');
  const surface = new Tessellation(tokens.file);
  for (const element of elements) {
    const { name, count, line, properties } = element;
    const axes = properties.map((p) => (name === 'vertex' && !p.length ? ['x', 'y', 'z'].indexOf(p.name) : -1));
    if (name === 'vertex' && ![0, 1, 2].every((axis) => axes.includes(axis))) {
      tokens.fail('the vertex element needs the properties x, y and z', line);
    }
    const readCorners = name === 'face' ? readFace : name === 'tristrips' ? readStrips : undefined;
    const corners = readCorners && properties.find((p) => p.length && /^vertex_ind(ex|ices)$/.test(p.name));
    if (readCorners && count && !corners) tokens.fail(`the ${name} element needs the list vertex_indices`, line);
    const point = new Float64Array(3);
    for (let i = 0; i < count && properties.length; i++) {
      if (pausesAt(i)) yield;
      const rowLine = body.line;
      for (let k = 0; k < properties.length; k++) {
        const property = properties[k];
        const length = property.length ? body.integer(property.length, 'the length of a list', 0) : 1;
        if (axes[k] >= 0) point[axes[k]] = body.number(property.type, 'a coordinate');
        else if (property === corners) readCorners!(body, property.type, length, surface, rowLine);
        else for (let j = 0; j < length; j++) body.skip(property.type);
      }
      if (name === 'vertex') for (let k = 0; k < 3; k++) surface.coordinates.push(point[k]);
      if (format === 'ascii' && tokens.lineGoesOn)
        tokens.fail(`the values do not match the header's ${name} element`, rowLine);
    }
  }
  if (format === 'ascii' && !tokens.done) surface.notes.push(unreadNote(tokens));
  return yield* surface.toGeometry();
}

function readFace(body: Values, type: Scalar, length: number, surface: Tessellation, line: number): void {
  for (let i = 0; i < length; i++) surface.addCorner(body.integer(type, 'a vertex index', 0));
  surface.endFace(line);
}

/** Each index makes a triangle with the two before it, and -1 starts a new strip. */
function readStrips(body: Values, type: Scalar, length: number, surface: Tessellation, line: number): void {
  for (let i = 0, run = 0, a = -1, b = -1; i < length; i++) {
    const c = body.integer(type, 'a vertex index', -1);
    run = c < 0 ? 0 : run + 1;
    if (run >= 3 && a !== b && b !== c && c !== a) {
      for (const point of run % 2 ? [a, b, c] : [b, a, c]) surface.addCorner(point);
      surface.endFace(line);
    }
    [a, b] = [b, c];
  }
}

function readHeader(tokens: Tokens): { format: string; elements: Element[] } {
  const scalar = (): Scalar => {
    const type = scalarNamed(tokens.peek() ?? '') ?? tokens.unexpected('a type such as float');
    tokens.skip();
    return type;
  };
  const elements: Element[] = [];
  let format: string | undefined;
  tokens.expect('ply');
  for (;;) {
    const line = tokens.line;
    const keyword = tokens.oneOf(['format', 'comment', 'obj_info', 'element', 'property', 'end_header']);
    if (keyword === 'end_header') return { format: format ?? tokens.fail('the header has no format', line), elements };
    if (keyword === 'format') format = tokens.oneOf(['ascii', 'binary_little_endian', 'binary_big_endian']);
    else if (keyword === 'element') {
      const name = excerpt(tokens.word('the name of an element'));
      elements.push({ name, count: tokens.count(`${name} elements`, 0, 0.5), line, properties: [] });
    } else if (keyword === 'property') {
      const { properties } = elements.at(-1) ?? tokens.fail('a property must follow an element', line);
      const length = tokens.accept('list') ? scalar() : undefined;
      properties.push({ length, type: scalar(), name: tokens.word('the name of a property') });
    }
    // Not skipLine: a comment may end in a backslash, as a Windows folder does.
    while (!tokens.done && tokens.line === line) tokens.skip();
  }
}
