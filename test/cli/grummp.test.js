import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { commandNamed } from '../../dist/src/cli/commands.js';
import { parse } from '../../dist/src/cli/parse.js';
import { runIn } from '../support/command.js';
import { scratch, SQUARE, TETRAHEDRON } from '../support/files.js';

const TWO_REGIONS = `${SQUARE.replace('4 4', '5 5').replace('polyline', '.5 .5\npolyline')}circle r 2 r 1 .2 4\n`;
const INPUTS = { 'square.bdry': SQUARE, 'tet.smesh': TETRAHEDRON, 'two.bdry': TWO_REGIONS };

const run = (line, options) => runIn(scratch(INPUTS), line, options);

test("a link named tetra finds a stem's file and writes GRUMMP's files", async () => {
  const { status, made, read } = await run('-i tet -r 2 -g 2 -q 4 -A 1', { link: 'tetra' });
  assert.equal([status, made], [0, ['tet.msg', 'tet.qual', 'tet.vmesh']]);
  const shares = read('tet.qual').match(/(?<=^\d.* )\S+$/gm);
  assert.is(shares.length, 16);
  assert.ok(Math.abs(shares.reduce((sum, share) => sum + Number(share), 0) - 1) < 1e-4);
  assert.match(read('tet.msg'), /tetrahedra/);
});

test('tri takes a file name and an output stem, and keeps inner boundaries in .grmesh', async () => {
  const { made, stdout } = await run('tri -i two.bdry -o out -p 0 --json');
  assert.equal([made, JSON.parse(stdout).threads], [['out.grmesh', 'out.mesh', 'out.msg', 'out.qual'], 1]);
});

test('-b 1 protects the boundary', async () => {
  const { stdout } = await run('-i square -r 8 -b 1 --json', { link: 'tri' });
  assert.is(JSON.parse(stdout).boundaryFaces, 4);
});

/** The flags that the user guide gives to all the programs of a dimension, each with a value. */
const SHARED = '-i a -A 1 -b 0 -q 2 -g 2 -r 2';
const BY_DIMENSION = { 2: `${SHARED} -c 0 -j 1`, 3: `${SHARED} -a 5 -e 0 -Owsmf5` };

test("every program takes the guide's flags, and each sets an option or gives a note", () => {
  for (const [dimension, flags] of Object.entries(BY_DIMENSION)) {
    const lines = [
      `${dimension === '2' ? 'tri' : 'tetra'} ${flags} -l sizes`,
      `meshopt${dimension}d ${flags} -l sizes -B a`,
      `coarsen${dimension}d ${flags} -B a`,
      `surfins${dimension}d ${flags} -B a -z b -s p1c0c1`,
    ];
    for (const [name, ...words] of lines.map((line) => line.split(' '))) {
      const command = parse(commandNamed(name), words);
      assert.ok(command, name);
      for (const { names, option, note } of command.flags) assert.ok(option || note?.(1) || names === '-s', names);
    }
  }
});

test('coarsen2d takes -B and -c, and says which flags had no work', async () => {
  const cwd = scratch(INPUTS);
  const fine = JSON.parse((await runIn(cwd, 'tri -i two -r 4 -g 0.5 -p 0 --json')).stdout);
  assert.equal(fine.notes, ['-g 0.5 is taken as 1, the least grading']);
  const { status, stdout, read } = await runIn(cwd, 'coarsen2d -i two -B two -c 1 -r 4 -p 0 --json');
  assert.is(status, 0);
  assert.ok(JSON.parse(stdout).cells < fine.cells / 2);
  assert.match(read('two.out.msg'), /note: -c 1 changes nothing[^]*note: -r 4 changes nothing[^]*give -i two.grmesh/);
});

test('meshopt2d -r 2 halves the edges', async () => {
  const cwd = scratch(INPUTS);
  const cellsOf = async (line) => JSON.parse((await runIn(cwd, `${line} -i square -p 0 --json`)).stdout).cells;
  const before = await cellsOf('tri -r 8');
  const ratio = (await cellsOf('meshopt2d -r 2')) / before;
  assert.ok(ratio > 3 && ratio < 5.5, `${ratio} times the cells`);
});

test.run();
