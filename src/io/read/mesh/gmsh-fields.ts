/** The sections $NodeData of an MSH file. */
import { quoted } from '../../wording.js';
import { type Reading, repeat } from '../reading.js';
import { SCALARS } from '../values.js';
import { type MshFile, unquoted } from './gmsh-file.js';

/** A field that lists only some nodes has room for all, so a small file could otherwise ask for any amount. */
const MOST_VALUES_PER_BYTE = 9;

export class MshFields {
  private allowance: number;

  constructor(private readonly file: MshFile) {
    this.allowance = MOST_VALUES_PER_BYTE * file.tokens.bytes.length;
  }

  *read(): Reading {
    const { file } = this;
    const { tokens } = file;
    const list = <Item>(what: string, least: number, read: () => Item): Item[] =>
      Array.from({ length: tokens.count(what, least) }, read);
    const [name = 'field'] = list('string tags', 0, () => unquoted(tokens.takeLine()));
    list('real tags', 0, () => tokens.number('a real tag'));
    const [, components, count] = list('integer tags', 3, () => tokens.integer('an integer tag'));
    const data = this.valuesOf(name, components);
    yield* file.body((values) =>
      repeat(count, () => {
        const at = components * file.readNode(values, SCALARS.int32);
        for (let k = 0; k < components; k++) data[at + k] = values.anyNumber(SCALARS.float64, 'a value');
      }),
    );
  }

  /** Those of an earlier section of the same name, or else new ones. */
  private valuesOf(name: string, components: number): Float64Array {
    const { tokens, mesh } = this.file;
    const known = mesh.fields.get(name);
    if (known) mesh.note(`the field ${quoted(name)} is given more than once, and keeps its last values`);
    if (known?.components === components) return known.values;
    this.allowance -= components * mesh.pointCount;
    if (components < 1 || this.allowance < 0) {
      tokens.fail(`the file cannot hold the field ${quoted(name)} with ${components} components`, tokens.lastLine);
    }
    const values = new Float64Array(components * mesh.pointCount).fill(NaN);
    mesh.fields.set(name, { components, values });
    return values;
  }
}
