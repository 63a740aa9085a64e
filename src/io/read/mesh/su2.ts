/** SU2's native format, of one zone. */
import type { RawMesh } from '../../../mesh/mesh.js';
import { SU2_TYPES } from '../../element-types.js';
import { tagsByName } from '../../group-names.js';
import { excerpt } from '../../wording.js';
import { type Input, type Reading, repeat } from '../reading.js';
import { Tokens } from '../tokens.js';
import { SCALARS, TextValues } from '../values.js';
import { Collector } from './collector.js';

export function* readSu2({ path, bytes }: Input): Reading<RawMesh> {
  const tokens = new Tokens(path, bytes, { comments: '%' });
  const values = new TextValues(tokens);
  const mesh = new Collector(path, 0);
  const markers = new Map<string, number>();
  let [dimension, marker, promisedMarkers, markerLists] = [0, 0, 0, 0];
  // The elements often come before the points, so their indices are checked with the whole mesh.
  const readElements = (count: number, wanted: number, tag: number): Reading => {
    values.need(count, 'elements', wanted + 2);
    return repeat(count, () => {
      const code = tokens.integer('an element type');
      const type = SU2_TYPES.byCode.get(code);
      if (type?.shape.dimension !== wanted) return values.fail(`${code} is no type of element of dimension ${wanted}`);
      for (let k = 0; k < type.order.length; k++) {
        tokens.needOnLine('a vertex index');
        mesh.nodes[type.order[k]] = tokens.integer('a vertex index');
      }
      tokens.skipLine();
      mesh.add(type.shape, tag);
    });
  };

  while (!tokens.done) {
    if (!/^[a-z]/.test(tokens.peek()!)) tokens.unexpected('a keyword');
    const [, word, text] = /^(\w+)\s*=\s*([^%]*)/.exec(tokens.takeLine()) ?? values.fail('expected KEYWORD= value');
    const keyword = word.toUpperCase();
    const count = (): number => Number(/^\d+(?!\S)/.exec(text) ?? values.fail(`expected a count after ${keyword}=`));
    if (/^(NPOIN|NELEM|MARKER_ELEMS)$/.test(keyword) && !dimension) values.fail(`NDIME= must come before ${keyword}=`);
    if ((keyword === 'NZONE' && count() > 1) || (keyword === 'NDIME' && dimension)) {
      values.fail('the file has several zones; only one can be read');
    } else if (keyword === 'NDIME') {
      dimension = count();
      mesh.width = dimension === 2 || dimension === 3 ? dimension : values.fail('the dimension must be 2 or 3');
    } else if (keyword === 'NPOIN') {
      let line = tokens.line;
      yield* mesh.readPoints(values, SCALARS.float64, count(), () => {
        if (tokens.lastLine !== line) tokens.fail(`expected ${dimension} coordinates`, line);
        tokens.skipLine();
        line = tokens.line;
      });
    } else if (keyword === 'NELEM') yield* readElements(count(), dimension, 0);
    else if (keyword === 'NMARK') promisedMarkers = count();
    else if (keyword === 'MARKER_TAG') {
      marker = markers.get(text.trim()) ?? markers.size + 1;
      markers.set(text.trim(), marker);
    } else if (keyword === 'MARKER_ELEMS') {
      yield* readElements(count(), dimension - 1, marker);
      markerLists++;
    } else if (!/^(NZONE|IZONE|AOA_OFFSET|AOS_OFFSET)$/.test(keyword)) {
      const family = keyword.startsWith('FFD') ? 'FFD boxes' : /PERIODIC/.test(keyword) ? 'periodic links' : keyword;
      mesh.note(`not kept: ${excerpt(family)}`);
      while (!Number.isNaN(tokens.peekNumber())) tokens.takeLine();
    }
  }
  if (markerLists < promisedMarkers)
    values.fail(`NMARK= promises ${promisedMarkers} markers, but there are ${markerLists}`);
  if (!mesh.points.length) mesh.fail('the file has no points (NPOIN=)');
  const numbers = [0, ...tagsByName([...markers.keys()], 'boundary', mesh.names[dimension - 1])];
  return mesh.toMesh((_, { tags }) => tags.forEach((tag, i) => (tags[i] = numbers[tag])));
}
