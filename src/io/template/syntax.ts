/** The language of GRUMMP's templates. docs/templates.md describes it. */
import { malformed, quoted } from '../wording.js';

/** What a template can count and list. */
export const ENTITIES = ['verts', 'faces', 'cells', 'bdryfaces', 'intbdryfaces'] as const;
export type Entity = (typeof ENTITIES)[number];

/** For messages: the token of each count, and the words for one and for several. */
export const WORDS: Record<Entity, { count: string; one: string; many: string }> = {
  verts: { count: 'nverts', one: 'vertex', many: 'vertices' },
  faces: { count: 'nfaces', one: 'face', many: 'faces' },
  cells: { count: 'ncells', one: 'cell', many: 'cells' },
  bdryfaces: { count: 'nbfaces', one: 'boundary face', many: 'boundary faces' },
  intbdryfaces: { count: 'nintbfaces', one: 'internal boundary face', many: 'internal boundary faces' },
};

/** One number in a line. */
export interface Field {
  /** Such as `nverts`, `x` or `vertB`. */
  name: string;
  kind: 'count' | 'index' | 'real' | 'reference' | 'tag';
  /** What it counts or numbers. */
  of?: Entity;
  /** The number of the first of those. */
  base: number;
  /** The text between the field before and this one. */
  before: string;
  width: number;
  /** Significant digits; by default as many as read back exactly. */
  digits?: number;
  /** What follows could pass for more of the number, so only the width ends it. */
  tight: boolean;
}

/** A line of a template: written once, or for each `entity`. */
export interface Statement {
  line: number;
  entity?: Entity;
  comment?: true;
  fields: Field[];
  after: string;
}

export interface Template {
  /** For messages. */
  name: string;
  dimension: 2 | 3;
  /** Each suffix starts with a dot. */
  files: { suffix: string; statements: Statement[] }[];
}

type Fail = (cause: string) => never;

/** With this many significant digits, a double reads back as itself. */
export const EXACT_DIGITS = 17;
const LONGEST_LINE = 4096;
const WIDEST_FIELD = 100;
const MOST_FILES = 64;

const lettered = (stem: string, count: number): string[] => [...'ABCD'].slice(0, count).map((letter) => stem + letter);

/** The tokens that stand for several fields of a row. */
export function groupsOf(entity: Entity, dimension: 2 | 3): Record<string, string[]> {
  const verts = lettered('vert', dimension);
  return {
    verts: { coords: [...'xyz'].slice(0, dimension) },
    faces: { cells: lettered('cell', 2), verts },
    cells: { faces: lettered('face', dimension + 1), verts: lettered('vert', dimension + 1) },
    bdryfaces: { verts },
    intbdryfaces: { faces: lettered('face', 2), verts },
  }[entity];
}

const SINGLES: Partial<Record<Entity, string[]>> = {
  verts: ['z'],
  cells: ['region'],
  bdryfaces: ['bc', 'face'],
  intbdryfaces: ['bc'],
};

/** The tokens that stand for one field of a row. A flat mesh has a z of 0. */
export const namesOf = (entity: Entity, dimension: 2 | 3): string[] => [
  ...new Set(['index', ...Object.values(groupsOf(entity, dimension)).flat(), ...(SINGLES[entity] ?? [])]),
];

const ROW_TOKENS = new Set(
  ENTITIES.flatMap((entity) => [...namesOf(entity, 3), ...Object.keys(groupsOf(entity, 3))]).map((token) =>
    token.toLowerCase(),
  ),
);

/** The guide spells the boundary faces in both ways. */
const entityNamed = (word: string): Entity | undefined =>
  ENTITIES.find((entity) => entity === word.toLowerCase().replace('bfaces', 'bdryfaces'));

export function parseTemplate(name: string, text: string, dimension: 2 | 3): Template {
  const files: Template['files'] = [];
  const fromOne = new Set<Entity>();
  // A word processor leaves spaces of other kinds.
  const lines = text.replace(/[^\S\t\r\n]/g, ' ').split(/\r\n?|\n/);
  lines.forEach((source, i) => {
    const line = i + 1;
    const fail: Fail = (cause) => {
      throw malformed(`${name}:${line}`, cause);
    };
    if (source.length > LONGEST_LINE) fail(`the line has more than ${LONGEST_LINE} characters`);
    if (/[^\P{Cc}\t]/u.test(source)) fail('the line has a control character; a template is plain text');
    const [first, ...others] = source.trim().split(/\s+/);
    if (first.toLowerCase() === 'newfile')
      return files.push({ suffix: suffixIn(others[0], files, fail), statements: [] });
    if (source.startsWith('##') || (!files.length && (!first || source.startsWith('#')))) return;
    if (source.includes('\ufffd')) fail('the line is in some code page; save the template as UTF-8');
    const { statements } = files.at(-1) ?? fail('a template must start with "newfile" and a suffix');
    if (first.toLowerCase() === 'fortran') numberFromOne(others, fromOne, fail);
    else if (source.startsWith('#')) statements.push({ line, comment: true, fields: [], after: source });
    else statements.push({ line, ...parseLine(source, dimension, fromOne, fail) });
  });
  if (!files.length) throw malformed(name, 'the template has no "newfile" line');
  for (const { statements } of files) statements.length = statements.findLastIndex((one) => !isBlank(one)) + 1;
  return { name, dimension, files };
}

export const isBlank = ({ fields, after }: Statement): boolean => !fields.length && !after.trim();

/** A suffix has no separator of folders, so the files stay beside the output. */
function suffixIn(word: string | undefined, files: Template['files'], fail: Fail): string {
  if (!word) fail('newfile needs a suffix');
  if (!/^\.?[\p{L}\p{N}_]([\p{L}\p{N}_.+-]{0,62}[\p{L}\p{N}_+-])?$/u.test(word))
    fail(`${quoted(word)} is not a suffix: it may hold letters, digits and . _ + -, and cannot name a folder`);
  const suffix = word.replace(/^\.?/, '.');
  if (files.some((file) => file.suffix.toLowerCase() === suffix.toLowerCase()))
    fail(`there is a file ${suffix} already`);
  if (files.length === MOST_FILES) fail(`a template has at most ${MOST_FILES} files`);
  return suffix;
}

function numberFromOne(words: string[], fromOne: Set<Entity>, fail: Fail): void {
  const named = words.flatMap((word) => word.split(',')).filter(Boolean);
  for (const word of named.length ? named : ENTITIES) {
    const entity = entityNamed(word) ?? fail(`Fortran takes verts, cells, faces or bfaces, not ${quoted(word)}`);
    fromOne.add(entity);
    if (entity === 'bdryfaces') fromOne.add('intbdryfaces');
  }
}

/** Quoted text, a word, or any other character. */
const PIECE = /"((?:\\"|\\(?!")|[^"\\])*)"|([\p{L}_][\p{L}\p{N}_]*)|\\"|[^]/uy;
const FORMAT = /[ \t]+(?=\.?\d)(\d*)(?:\.(\d+))?/y;

function parseLine(source: string, dimension: 2 | 3, fromOne: Set<Entity>, fail: Fail): Omit<Statement, 'line'> {
  const [head, label = ''] = /^\s*(\w+)\s*:\s*/.exec(source) ?? [''];
  const entity = entityNamed(label);
  const fields: Field[] = [];
  let text = '';
  for (let at = entity ? head.length : 0, end = source.trimEnd().length; at < end;) {
    PIECE.lastIndex = at;
    const [piece, literal, word] = PIECE.exec(source)!;
    at += piece.length;
    if (piece === '"') fail('a quotation mark is not closed; write \\" for one that is to be printed');
    const names = word ? namesFor(word, entity, dimension, fail) : [];
    if (!names.length) {
      text += (literal ?? piece).replaceAll('\\"', '"');
      continue;
    }
    FORMAT.lastIndex = at;
    const [format, width = '', digits] = FORMAT.exec(source) ?? [''];
    at += format.length;
    if (format && names.length > 1) fail(`${word} takes no field width; quote the number if it is text`);
    if (+width > WIDEST_FIELD || +digits > WIDEST_FIELD) fail(`a field has at most ${WIDEST_FIELD} characters`);
    for (const name of names) {
      const meaning = meaningOf(name, entity);
      if (digits && meaning.kind !== 'real') fail(`${word} is a whole number, and takes a width without a point`);
      const base = +(meaning.kind !== 'count' && fromOne.has(meaning.of!));
      const before = name === names[0] ? text : ' ';
      fields.push({
        name,
        ...meaning,
        base,
        before,
        width: +width,
        digits: digits ? +digits || 1 : undefined,
        tight: false,
      });
    }
    text = '';
  }
  if (entity && !fields.length && !text.trim()) fail(`${label}: lists nothing`);
  fields.forEach((field, k) => {
    const follows = k + 1 < fields.length ? `${fields[k + 1].before}0` : text;
    field.tight = (field.kind === 'real' ? /^([\d.]|[de][+-]?-?\d)/i : /^\d/).test(follows);
    if (field.tight && !field.width)
      fail(`nothing shows where ${field.name} ends; give it a width, or a space after it`);
  });
  return { entity, fields, after: text };
}

/** The fields that a word stands for; none if it is text. */
function namesFor(word: string, entity: Entity | undefined, dimension: 2 | 3, fail: Fail): string[] {
  const token = word.toLowerCase();
  if (ENTITIES.some((counted) => WORDS[counted].count === token)) return [token];
  if (!entity || !ROW_TOKENS.has(token)) return [];
  const groups = groupsOf(entity, dimension);
  // The names of 3D pass here, so that a template is told apart from a mesh of the wrong dimension.
  const names = namesOf(entity, 3);
  const single = names.find((name) => name.toLowerCase() === token);
  if (single) return [single];
  const known = [...names, ...Object.keys(groups)].join(', ');
  return (
    groups[token] ?? fail(`${word} is not among the data of a ${WORDS[entity].one} (${known}); quote it if it is text`)
  );
}

function meaningOf(name: string, entity?: Entity): Pick<Field, 'kind' | 'of'> {
  const counted = ENTITIES.find((other) => WORDS[other].count === name);
  if (counted) return { kind: 'count', of: counted };
  if (name === 'index') return { kind: 'index', of: entity };
  const of = entityNamed(`${name.slice(0, 4)}s`);
  return of ? { kind: 'reference', of } : { kind: name.length === 1 ? 'real' : 'tag' };
}
