/** Random templates that hold a whole mesh, and random meshes for them. */
import { deepStrictEqual } from 'node:assert';
import { join } from 'node:path';
import { conformMesh, readMesh, writeMesh } from '../../dist/src/index.js';
import { grid } from './grids.js';
import { canonical } from './mixed-meshes.js';
import { dice, pick } from './mutations.js';

const shuffled = (roll, list) =>
  list
    .map((item) => [roll(1e6), item])
    .sort(([a], [b]) => a - b)
    .map(([, item]) => item);

/** A shaken grid at some scale, with random tags. */
function randomMesh(roll, dimension) {
  const mesh = grid(dimension, dimension === 2 ? 1 + roll(4) : 1 + roll(2));
  const scale = pick(roll, [1, 1e-9, 3e7, 1e25]);
  const tag = () => pick(roll, [1, 2, 40, 2 ** 31 - 1]);
  return conformMesh({
    ...mesh,
    points: mesh.points.map((x) => scale * (x - 1 + roll(100) / 999)),
    boundary: { ...mesh.boundary, tags: mesh.boundary.tags.map(tag) },
  });
}

/** `inner` says whether it holds the tags of internal boundaries. */
export function randomTemplate(roll, dimension) {
  const letters = (stem, count) => [...'ABCD'].slice(0, count).map((letter) => stem + letter);
  const group = (word, parts) => (roll(2) ? [word] : parts);
  const some = (...tokens) => tokens.filter(() => !roll(3));
  const faceVerts = () => group('verts', letters('vert', dimension));
  const [cellVerts, cellFaces] = ['vert', 'face'].map((stem) => letters(stem, dimension + 1));
  const [style, inner] = [pick(roll, ['corners', 'faces', 'sides']), roll(2)];
  const tokens = {
    verts: [...group('coords', [...'xyz'].slice(0, dimension)), ...some('x', 'z', 'nverts')],
    faces: [
      ...(style === 'corners' ? some('verts', 'vertA') : faceVerts()),
      ...(style === 'faces' ? group('cells', ['cellA', 'cellB']) : some('cells', 'cellB')),
    ],
    cells: [
      'region',
      ...(style === 'corners' ? group('verts', cellVerts) : some('verts', 'vertB')),
      ...(style === 'sides' ? group('faces', cellFaces) : some('faces', 'faceC')),
    ],
    [pick(roll, ['bfaces', 'bdryfaces'])]: [
      'bc',
      ...(style !== 'corners' && roll(2) ? ['face'] : [...faceVerts(), ...some('face')]),
    ],
    intbdryfaces: inner
      ? ['bc', ...(style !== 'corners' && roll(2) ? [pick(roll, ['faces', 'faceB'])] : faceVerts())]
      : [],
  };
  const line = (words) => {
    const fixed = !roll(3);
    const fields = words.map((word) => {
      const isGroup = /^(coords|verts|cells|faces)$/.test(word);
      const width = isGroup || !(fixed || roll(2)) ? '' : word.length === 1 ? ' 25.17' : fixed ? ' 11' : ` ${roll(9)}`;
      const after = pick(
        roll,
        fixed && width ? ['""', ' '] : [' ', ' ', '\t', ', ', ' "x=" ', ' \\"à\\" ', ';', ' "7" '],
      );
      return pick(roll, [word, word.toUpperCase()]) + width + after;
    });
    return fields.join('');
  };
  const counted = roll(3);
  const lists = Object.entries(tokens).flatMap(([entity, words]) => {
    const all = shuffled(roll, words);
    const cut = roll(3) ? all.length : roll(all.length);
    return [all.slice(0, cut), all.slice(cut)]
      .filter((part) => part.length)
      .map((part, k) => {
        const label = counted ? pick(roll, ['', '', 'ROW ', '"#" ', '(']) : `${entity}_${'ab'[k]} `;
        return `${entity}: ${label}${line([...some('index'), ...part])}`;
      });
  });
  const counts = () => `N = ${line(shuffled(roll, ['nverts', 'nfaces', 'ncells', 'nbfaces', 'nintbfaces']))}`;
  const others = some(
    'Fortran',
    'fortran verts',
    'Fortran cells bfaces',
    '# note',
    '## aside',
    '',
    'ZONE "x", 3D',
    counts(),
  );
  const body = shuffled(roll, [...lists, ...others, ...some('newfile b', 'newfile c.txt ignored')]);
  return { text: ['newfile a', ...(counted ? [counts()] : []), ...body].join('\n'), inner };
}

async function written(roll, folder) {
  const dimension = 2 + roll(2);
  const [mesh, { text, inner }] = [randomMesh(roll, dimension), randomTemplate(roll, dimension)];
  const path = join(folder, 'mesh.a');
  const notes = await writeMesh(path, mesh, { template: { text } });
  return { mesh, text, inner, path, notes };
}

export async function roundTrip(seed, folder) {
  const { mesh, text, inner, path, notes } = await written(dice(seed), folder);
  const back = await readMesh(path, { template: { text } });
  const tags = inner ? mesh.interfaces.tags : mesh.interfaces.tags.map(() => 0);
  deepStrictEqual(canonical(back), canonical({ ...mesh, interfaces: { ...mesh.interfaces, tags } }));
  deepStrictEqual([back.points, back.source.notes], [mesh.points, []]);
  deepStrictEqual(notes.length, +(!inner && mesh.interfaces.tags.some(Boolean)), notes.join());
}
