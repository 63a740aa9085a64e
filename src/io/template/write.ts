/** Writes the files that a template describes. */
import { MeshloomError } from '../../errors.js';
import { type Shape, Vtk } from '../../mesh/conform/shapes.js';
import type { Mesh } from '../../mesh/mesh.js';
import { type Chunks, paced } from '../files.js';
import type { Feature, MeshFormat, Writer } from '../mesh-formats.js';
import { repeat } from '../read/reading.js';
import { checkRounding } from '../rounding.js';
import { type Row, rowsIn } from '../write/rows.js';
import { Content } from './content.js';
import { type Column, type Lists, listsOf } from './lists.js';
import type { LoadedTemplate } from './load.js';
import { EXACT_DIGITS, type Field, parseTemplate, type Statement, type Template } from './syntax.js';

/** A template as a row of the table of formats. It refuses a mesh of the dimension that it is not meant for. */
export function templateFormat({ inDimension, suffixes }: LoadedTemplate, dimension: 2 | 3): MeshFormat {
  const template = inDimension[dimension];
  const { name } = template;
  const [content, flat] = [new Content(template), new Content(inDimension[2])];
  const { misfit, lacks, obstacle, holdsBoundaryTags } = content;
  if (misfit) throw new MeshloomError('CANNOT_WRITE', `${misfit}, so the template is for 3D meshes`);
  if (lacks.length && !flat.lacks.length && !flat.misfit)
    throw new MeshloomError(
      'CANNOT_WRITE',
      `${name}: the template is for 2D meshes; for 3D it lacks ${lacks.join(', and ')}`,
    );

  const inner = content.locates('intbdryfaces');
  const held: Partial<Record<Feature, boolean>> = {
    regions: content.has('cells', 'region'),
    names: false,
    fields: false,
    'tagged inner faces': inner && content.has('intbdryfaces', 'bc'),
    'untagged inner faces': inner,
    'periodic links': false,
  };
  const namesCorners = content.touches('cells', 'verts') || content.touches('cells', 'faces');
  const writer: Writer = (mesh, notes) => {
    if (obstacle) notes.push(`the output cannot be read back, since ${obstacle}`);
    else if (!holdsBoundaryTags) notes.push('the template has no boundary tags, and drops them');
    return filesOf(template, mesh, notes);
  };
  const holds = ({ kind }: Shape): boolean =>
    kind === Vtk.Triangle || kind === Vtk.Tetra || (kind === Vtk.Quad && !namesCorners);
  const dropped = (Object.keys(held) as Feature[]).filter((feature) => !held[feature]);
  return { name, title: `the template ${name}`, suffixes, write: { load: async () => writer, holds, lacks: dropped } };
}

/** GRUMMP's own files. With `inner`, the layout of .grmesh and .grvmesh. */
export function grummpWriter(inner: boolean): Writer {
  const text = `newfile mesh
ncells nfaces nbfaces ${inner ? 'nintbfaces ' : ''}nverts
verts: coords
faces: cells verts
bdryfaces: face bc verts
${inner ? 'intbdryfaces: faces verts\n' : ''}cells: region`;
  return (mesh, notes) => filesOf(parseTemplate('GRUMMP', text, mesh.dimension), mesh, notes).get('.mesh')!;
}

function filesOf(template: Template, mesh: Mesh, notes: string[]): Map<string, Chunks> {
  const content = new Content(template);
  const rows = rowsIn('text');
  let lists: Lists | undefined;
  function* chunksOf(statements: Statement[]): Chunks {
    if (!lists) {
      lists = yield* paced(listsOf(mesh, content));
      yield* rounding(mesh, content, notes);
    }
    for (const statement of statements) {
      const count = statement.entity ? lists[statement.entity].count : 1;
      yield* rows(count, printerOf(statement, lists, `${template.name}:${statement.line}`));
    }
  }
  return new Map(template.files.map(({ suffix, statements }) => [suffix, chunksOf(statements)]));
}

/** A reader takes each coordinate from the field that has the most digits. */
function* rounding(mesh: Mesh, { statements }: Content, notes: string[]): Chunks {
  const fields = statements.flatMap(({ fields }) => fields);
  const digits = [...'xyz'].slice(0, mesh.dimension).map((axis) => {
    const given = fields.filter(({ name }) => name === axis).map(({ digits = EXACT_DIGITS }) => digits);
    return Math.max(0, ...given) || EXACT_DIGITS;
  });
  if (Math.min(...digits) >= EXACT_DIGITS) return;
  const points = new Float64Array(mesh.points.length);
  yield* paced(repeat(points.length, (k) => (points[k] = +mesh.points[k].toPrecision(digits[k % mesh.dimension]))));
  yield* paced(checkRounding(mesh, points, `the template's ${Math.min(...digits)} digits`, notes));
}

/** A field with the numbers that go into it. An index has none. */
interface Printed extends Field, Partial<Column> {
  /** `before` in UTF-8, a character for each byte. */
  bytes: string;
}

const asBytes = (text: string): string => Buffer.from(text).toString('latin1');

function printerOf({ entity, fields, after }: Statement, lists: Lists, place: string): (row: Row, i: number) => void {
  const printed = fields.map((field): Printed => {
    const counted = field.kind === 'count' && { values: Int32Array.of(lists[field.of!].count), stride: 0 };
    const { values, stride } = counted || lists[entity!].columns[field.name] || {};
    return { ...field, values, stride, bytes: asBytes(field.before) };
  });
  const end = asBytes(after);
  // A row puts a space after each word and number, which is taken back. The last one becomes the end of the line.
  return (row, i) => {
    for (let k = 0; k < printed.length; k++) {
      const field = printed[k];
      row.word(field.bytes);
      row.length--;
      const value = field.values ? field.values[field.stride! * i] : i;
      if (field.kind === 'real') row.word(padded(realText(value, field), field, place));
      else {
        const number = value < 0 ? value : value + field.base;
        if (field.width) row.word(padded(String(number), field, place));
        else row.integer(number);
      }
      row.length--;
    }
    row.word(end);
  };
}

function realText(value: number, { digits, width }: Field): string {
  if (!digits) return String(value);
  const text = value.toPrecision(digits);
  // JavaScript spells out up to six leading zeros.
  if (!width || text.length <= width) return text;
  const other = value.toExponential(digits - 1);
  return other.length < text.length ? other : text;
}

/** A number may outgrow its field, unless it would then run into the next. */
function padded(text: string, { name, width, tight }: Field, place: string): string {
  if (tight && text.length > width)
    throw new MeshloomError('CANNOT_WRITE', `${place}: the ${name} ${text} does not fit in a width of ${width}`);
  return text.padStart(width);
}
