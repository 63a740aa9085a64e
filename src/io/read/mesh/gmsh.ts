/** Gmsh's MSH 2 and 4.1, as text or binary. */
import type { RawMesh } from '../../../mesh/mesh.js';
import { excerpt } from '../../wording.js';
import { type Input, pausesAt, type Reading } from '../reading.js';
import { Tokens } from '../tokens.js';
import { MshElements } from './gmsh-elements.js';
import { MshFields } from './gmsh-fields.js';
import { MshFile, unquoted } from './gmsh-file.js';
import { type EntityLink, linksBetweenTags, readLinks } from './gmsh-links.js';
import { readNodes } from './gmsh-nodes.js';

export function* readGmsh({ path, bytes }: Input): Reading<RawMesh> {
  const tokens = new Tokens(path, bytes, { comments: '' });
  const file = new MshFile(tokens);
  const [elements, fields] = [new MshElements(file), new MshFields(file)];
  const links: EntityLink[] = [];
  while (!tokens.done) {
    const section = /^\$\w+$/.test(tokens.peek()!) ? tokens.word('').slice(1) : tokens.unexpected('a section');
    if (!file.version && section !== 'meshformat' && section !== 'comments') file.refuseVersion('1');
    if (section === 'meshformat') file.readFormat();
    else if (section === 'physicalnames') readNames(file);
    else if (section === 'entities') yield* file.body((values) => elements.readEntities(values, false));
    else if (section === 'partitionedentities') yield* file.body((values) => elements.readEntities(values, true));
    else if (section === 'nodes') yield* readNodes(file);
    else if (section === 'elements') yield* elements.readElements();
    else if (section === 'periodic') yield* readLinks(file, links);
    else if (section === 'nodedata') yield* fields.read();
    else yield* skipSection(file, section);
    if (!tokens.accept(`$end${section}`)) tokens.unexpected(`$end${excerpt(section)}`);
  }
  const { raw, tagOf } = elements.toMesh();
  const periodic = linksBetweenTags(links, raw.dimension, tagOf, file.mesh.notes);
  return periodic.length ? { ...raw, periodic } : raw;
}

function readNames({ tokens, mesh }: MshFile): void {
  for (let left = tokens.count('physical names', 0, 2); left > 0; left--) {
    const line = tokens.line;
    // Version 2.0 gives no dimension.
    const [, dimension, tag, name] =
      /^(?:([0-3])\s+)?(\d+)\s+(.+)$/.exec(tokens.takeLine()) ??
      tokens.fail('expected a dimension, a number and a name', line);
    for (const names of dimension ? [mesh.names[+dimension]] : mesh.names) names[+tag] = unquoted(name);
  }
}

function* skipSection({ tokens, mesh }: MshFile, section: string): Reading {
  if (/^element.*data$/.test(section)) mesh.note('data on elements is not kept');
  const end = `$end${section}`;
  for (let word = 0; !tokens.done && !tokens.sees(end); word++) {
    if (pausesAt(word)) yield;
    tokens.skip();
  }
}
