/** How much of a mesh a template's files hold. */
import { type Entity, groupsOf, isBlank, namesOf, type Statement, type Template, WORDS } from './syntax.js';

export class Content {
  readonly statements: Statement[];

  constructor(private readonly template: Template) {
    this.statements = template.files.flatMap(({ statements }) => statements);
  }

  /** Whether the rows of an entity have a field, or all the fields of a group such as `verts`. */
  has(entity: Entity, token: string): boolean {
    return this.fieldsOf(entity, token).every((name) => this.names(entity).includes(name));
  }

  /** Whether they have any field of a group. */
  touches(entity: Entity, token: string): boolean {
    return this.fieldsOf(entity, token).some((name) => this.names(entity).includes(name));
  }

  /** Whether each internal boundary face has a second row among the faces, for `faceB` to name. */
  get doublesFaces(): boolean {
    return this.touches('intbdryfaces', 'faces');
  }

  /** Whether the rows of a boundary say which vertices they have. */
  locates(entity: 'bdryfaces' | 'intbdryfaces'): boolean {
    const namesFace = entity === 'bdryfaces' ? this.has(entity, 'face') : this.doublesFaces;
    return this.has(entity, 'verts') || (namesFace && this.has('faces', 'verts'));
  }

  get holdsBoundaryTags(): boolean {
    const inFaces = this.has('faces', 'verts') && this.has('faces', 'cells');
    return inFaces || (this.has('bdryfaces', 'bc') && this.locates('bdryfaces'));
  }

  /** The place and the cause, if a field exists only in more dimensions than the template is taken in. */
  get misfit(): string | undefined {
    const { name, dimension } = this.template;
    for (const { entity, fields, line } of this.statements) {
      const field =
        entity && fields.find(({ kind, name }) => kind !== 'count' && !namesOf(entity, dimension).includes(name));
      if (field) return `${name}:${line}: a ${WORDS[entity].one} has no ${field.name} in ${dimension}D`;
    }
    return undefined;
  }

  /** What a mesh needs and the files do not hold. */
  get lacks(): string[] {
    const missing = (entity: Entity, token: string): string => {
      const names = this.fieldsOf(entity, token).filter((name) => !this.has(entity, name));
      return `"${entity}: ${this.touches(entity, token) ? names.join(' ') : token}"`;
    };
    const lacks = this.has('verts', 'coords') ? [] : [`coordinates (${missing('verts', 'coords')})`];
    const owned = this.has('faces', 'cells') || this.has('cells', 'faces');
    if (this.has('cells', 'verts') || (this.has('faces', 'verts') && owned)) return lacks;
    const byFaces = [
      ...(owned ? [] : [missing('faces', 'cells')]),
      ...(this.has('faces', 'verts') ? [] : [missing('faces', 'verts')]),
    ];
    return [...lacks, `connectivity (${missing('cells', 'verts')}, or ${byFaces.join(' and ')})`];
  }

  /** Why the files cannot be read as a mesh, if they cannot. */
  get obstacle(): string | undefined {
    const lacks = [...this.lacks, ...this.missingCounts()];
    const { name, dimension } = this.template;
    return lacks.length
      ? `${name} holds too little to define a ${dimension}D mesh: it lacks ${lacks.join(', and ')}`
      : undefined;
  }

  /** A list that no count precedes ends at the first line that looks different, so the next line must. */
  private missingCounts(): string[] {
    const counted = new Set<Entity | undefined>();
    const missing: string[] = [];
    for (const file of this.template.files) {
      const statements = file.statements.filter(isRead);
      statements.forEach((statement, i) => {
        const { entity, fields, line } = statement;
        if (entity && !counted.has(entity)) {
          // A mesh may have no internal boundary, and then the line after that list comes next.
          const rest = statements.slice(i + 1);
          const next = rest.slice(0, rest.findIndex((other) => other.entity !== 'intbdryfaces') + 1 || undefined);
          if (next.some((other) => lookAlike(statement, other)))
            missing.push(`${WORDS[entity].count} before line ${line}, to tell where that list ends`);
        }
        counted.add(entity);
        if (entity !== 'intbdryfaces') for (const { kind, of } of fields) if (kind === 'count') counted.add(of);
      });
    }
    return missing;
  }

  private fieldsOf(entity: Entity, token: string): string[] {
    return groupsOf(entity, this.template.dimension)[token] ?? [token];
  }

  private names(entity: Entity): string[] {
    return this.statements.flatMap((one) => (one.entity === entity ? one.fields.map(({ name }) => name) : []));
  }
}

/** Whether a reader looks for this line. */
export const isRead = (statement: Statement): boolean => !statement.comment && !isBlank(statement);

/** Whether two lines have the same words, and numbers in the same places. Fields that touch may be cut anywhere. */
function lookAlike(a: Statement, b: Statement): boolean {
  const number = [...a.fields, ...b.fields].some(({ tight }) => tight) ? '' : '0';
  const looks = ({ fields, after }: Statement): string =>
    (fields.map(({ before }) => `${before}0`).join('') + after)
      .toLowerCase()
      .replace(/(?<=\S.*)[#!].*/, '')
      .replace(/[+-]?\d+(\.\d+)?/g, number)
      .replace(/\s/g, '');
  return looks(a) === looks(b);
}
