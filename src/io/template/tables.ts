/** Reads a template's files into columns of numbers, which remember their lines. What is given twice must agree. */
import { type Input, pausesAt, type Reading, repeat } from '../read/reading.js';
import { malformed } from '../wording.js';
import { Content, isRead } from './content.js';
import { Lines, Pattern } from './lines.js';
import { type Entity, EXACT_DIGITS, type Field, groupsOf, type Statement, type Template, WORDS } from './syntax.js';

/** A field's value in each row, with references counted from 0. */
export interface Data {
  field: Field;
  values: Int32Array | Float64Array;
  file: string;
  lines: Int32Array;
}

const SMALL_COUNT = 1 << 12;

export class Tables {
  readonly counts = new Map<Entity, { count: number; place: string }>();
  readonly columns = new Map<Entity, Record<string, Data>>();
  /** The lines matched so far. */
  progress = 0;

  readonly content: Content;
  readonly dimension: 2 | 3;

  constructor(private readonly template: Template) {
    this.content = new Content(template);
    this.dimension = template.dimension;
  }

  /** The columns that the files have for a token. */
  group(entity: Entity, token: string): Data[] {
    const columns = this.columns.get(entity) ?? {};
    return (groupsOf(entity, this.dimension)[token] ?? [token]).flatMap((name) => columns[name] ?? []);
  }

  /** The columns by which a boundary's rows name faces. */
  facesNamedBy(entity: Entity): Data[] {
    return this.group(entity, entity === 'bdryfaces' ? 'face' : 'faces');
  }

  count(entity: Entity): number {
    return this.counts.get(entity)?.count ?? 0;
  }

  failCount(entity: Entity, cause: string): never {
    const { count, place } = this.counts.get(entity)!;
    throw malformed(place, `there are ${count} ${WORDS[entity].many}, but ${cause}`);
  }

  *read(inputs: Input[]): Reading {
    for (const [k, { statements }] of this.template.files.entries()) {
      const lines = new Lines(inputs[k].path, inputs[k].bytes, statements);
      const wanted = statements.filter(isRead);
      for (const statement of wanted) yield* this.readList(statement, lines, statement === wanted.at(-1));
      if (lines.findLine()) lines.fail(`the file goes on after all that ${this.template.name} describes`);
    }
  }

  private *readList(statement: Statement, lines: Lines, isLast: boolean): Reading {
    const { entity, fields, after } = statement;
    const source = `${this.template.name}:${statement.line}`;
    let pattern = new Pattern(fields, after);
    if (entity && !this.counts.has(entity)) {
      lines.findLine();
      const place = `${lines.file}:${lines.line}`;
      const count = yield* countRows(lines, isLast ? undefined : pattern);
      // Every mesh has some, so the line that does not match is the one at fault.
      this.counts.set(entity, { count: count || +(entity !== 'intbdryfaces'), place });
    }
    const { count, place } = entity ? this.counts.get(entity)! : { count: 1, place: '' };
    const what = entity ? `the ${count} ${WORDS[entity].many} that ${place} gives` : '';
    // A small count is left to fail at its row, which says more.
    if (count > SMALL_COUNT && count * (fields.length + 1) - 1 > lines.bytes.length - lines.at)
      lines.fail(`the rest of the file is too short to hold ${what}`);

    const { file } = lines;
    const rowLines = new Int32Array(count);
    const columns = fields.map((field): Data => {
      return { field, values: new (field.kind === 'real' ? Float64Array : Int32Array)(count), file, lines: rowLines };
    });
    const index = fields.findIndex(({ kind }) => kind === 'index');
    yield* repeat(count, (row) => {
      if (!lines.findLine())
        lines.fail(
          `the file ends ${entity ? `after ${row} of ${what}` : `before the line of ${source}`}`,
          lines.line - 1 || 1,
        );
      const { line } = lines;
      if (!lines.match(pattern)) {
        const { complaint } = lines;
        const packed = pattern.packed();
        if (packed && lines.match(packed)) pattern = packed;
        else lines.fail(`${complaint} (${entity ? `row ${row + 1} of ${count} for ` : 'for '}${source})`);
      }
      this.progress++;
      const { values } = pattern;
      const slot = index < 0 ? row : values[index] - fields[index].base;
      if (!(slot >= 0 && slot < count)) lines.fail(outOfRange(fields[index], values[index], count), line);
      if (rowLines[slot]) lines.fail(`the index ${values[index]} is also that of line ${rowLines[slot]}`, line);
      rowLines[slot] = line;
      for (let k = 0; k < fields.length; k++) {
        const { kind, base, of } = fields[k];
        const value = values[k];
        if (kind === 'count') this.setCount(of!, value, lines, line);
        else if (kind === 'index' && value - base !== slot) lines.fail('the two indices differ', line);
        // Only a missing cell is negative.
        else if (kind === 'reference' && value < base && !(of === 'cells' && value < 0))
          lines.fail(outOfRange(fields[k], value, this.counts.get(of!)?.count), line);
        columns[k].values[slot] = value < 0 ? value : value - base;
      }
    });
    for (const column of columns) {
      if (column.field.kind !== 'count' && column.field.kind !== 'index') yield* this.keep(entity!, column);
    }
  }

  private setCount(entity: Entity, count: number, lines: Lines, line: number): void {
    const known = this.counts.get(entity);
    if (known?.count === count) return;
    const token = WORDS[entity].count;
    if (known) lines.fail(`${token} is ${count}, but ${known.place} gives ${known.count} ${WORDS[entity].many}`, line);
    const least = +!entity.endsWith('bdryfaces');
    if (count < least) lines.fail(`${token} is ${count}, and must be at least ${least}`, line);
    this.counts.set(entity, { count, place: `${lines.file}:${line}` });
  }

  /** Of two columns for one coordinate, the one with more digits is kept. */
  private *keep(entity: Entity, column: Data): Reading {
    const columns = this.columns.get(entity) ?? {};
    this.columns.set(entity, columns);
    const { name } = column.field;
    const known = (columns[name] ??= column);
    if (known === column) return;
    const [before, now] = [known, column].map(({ field }) => field.digits ?? EXACT_DIGITS);
    const tolerance = Math.min(before, now) < EXACT_DIGITS ? 10 ** (1 - Math.min(before, now)) : 0;
    yield* repeat(column.values.length, (row) => {
      const [a, b] = [column.values[row], known.values[row]];
      if (Math.abs(a - b) <= tolerance * Math.max(Math.abs(a), Math.abs(b))) return;
      failAt(column, row, `${name} is ${shown(column, row)}, but ${shown(known, row)} at ${placeOf(known, row)}`);
    });
    if (now > before) columns[name] = column;
  }
}

/** The lines from here on that match, or without a pattern all of them. The cursor stays. */
function* countRows(lines: Lines, pattern?: Pattern): Reading<number> {
  const { at, line } = lines;
  let count = 0;
  for (; lines.findLine() && (pattern ? lines.match(pattern) : (lines.skipLine(), true)); count++) {
    if (pausesAt(count)) yield;
  }
  Object.assign(lines, { at, line });
  return count;
}

export function outOfRange({ name, of, base }: Field, value: number, count?: number): string {
  const range = count === undefined ? `count from ${base}` : `run from ${base} to ${base + count - 1}`;
  const offByOne = base ? value === 0 : value === count;
  const hint = offByOne ? `; ${base ? 'without' : 'with'} a Fortran line, a template counts from ${1 - base}` : '';
  return `${name} is ${value}, but the ${WORDS[of!].many} ${range}${hint}`;
}

/** A value as the file has it. */
export const shown = ({ field, values }: Data, row: number): number => values[row] + (values[row] < 0 ? 0 : field.base);

export const placeOf = ({ file, lines }: Data, row: number): string => `${file}:${lines[row]}`;

export function failAt(data: Data, row: number, cause: string): never {
  throw malformed(placeOf(data, row), cause);
}
