import { readFileSync, watch } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { runIn } from '../support/command.js';
import { projectFile, scratch, SQUARE, TETRAHEDRON } from '../support/files.js';

const WEDGE = '3 3\n0 0\n9 0\n9 1\npolyline r 1 b 1 4 0 1 2 0\n';
const INPUTS = { 'square.bdry': SQUARE, 'tet.smesh': TETRAHEDRON, 'wedge.bdry': WEDGE };

const run = (line, { files, ...rest } = {}) => runIn(scratch({ ...INPUTS, ...files }), line, rest);

test('mesh writes STEM.msh and a summary', async () => {
  const { status, stdout, stderr, made } = await run('mesh square.bdry -r4');
  assert.equal([status, stderr, made], [0, '', ['square.msh']]);
  assert.match(stdout, /^\d+ triangles[^]*\d+-\d+ +\d+ #+[^]*Wrote square\.msh\n$/);
});

test('--json prints only the report, which agrees with each output', async () => {
  const { stdout, made, read } = await run('mesh tet.smesh --size 0.2 -t 3 -o a.vmesh -o a.vtu --json');
  const { cells, vertices, threads, outputs } = JSON.parse(stdout);
  assert.equal([threads, outputs, made], [3, ['a.vmesh', 'a.vtu'], ['a.vmesh', 'a.vtu']]);
  assert.match(read('a.vmesh'), new RegExp(`^${cells} \\d+ \\d+ ${vertices}\n`));
  assert.match(read('a.vtu'), `NumberOfPoints="${vertices}"`);
});

test('a mesh that is not written is not renumbered, even if it is reproducible', async () => {
  const { phases } = JSON.parse((await run('mesh square.bdry --reproducible --no-output --json')).stdout);
  assert.equal(phases.at(-1).name, 'compact');
});

test('a single region goes to SU2 without a note, though Gmsh gave it a name', async () => {
  const cwd = scratch(INPUTS);
  assert.is((await runIn(cwd, 'mesh square.bdry -o a.msh -o a.su2')).stderr, '');
  assert.is((await runIn(cwd, 'convert a.msh -o b.su2')).stderr, '');
});

test('paths may hold spaces and any letters, and after -- start with a dash', async () => {
  const words = ['mesh', '-o', 'é 网.vtu', '--', '-größe ☃.bdry'];
  const { status, made } = await run(words, { files: { '-größe ☃.bdry': SQUARE } });
  assert.equal([status, made], [0, ['é 网.vtu']]);
});

test('a missed target is reported even with --quiet', async () => {
  const { status, stdout, stderr, made } = await run('mesh wedge.bdry --quiet --no-output');
  assert.equal([status, stdout, made], [0, '', []]);
  assert.match(
    stderr,
    /warning: \d+ cells? miss.* 30 degrees: .+\n.*sharp angles force \d+ of them.*\n +6\.34 degrees at \(/,
  );
});

const REFUSALS = {
  'mash square.bdry': /"mash" is not a command/,
  'mesh square.bdry --sise 1': /Did you mean --size/,
  'mesh .': /\.: .*(folder|directory)/,
  'mesh none.bdry': /none\.bdry: .*no such file/,
  'mesh square.bdry --size 1,5': /--size needs a number/,
  'mesh square.bdry --min-angle -3': /--min-angle must be from 0 to 60/,
  'mesh square.bdry --no-edge-removal': /--no-edge-removal applies only in 3D/,
  'mesh square.bdry -o a.msh --no-output': /contradict/,
  'mesh square.bdry --reproducible --no-renumber': /--reproducible and --no-renumber contradict/,
  // This size would end with status 3, so these two are refused before any meshing.
  'mesh square.bdry --size 1e-9 -o a.msh -o a.xyz': /a\.xyz: .*\.vtu/,
  'mesh square.bdry --size 1e-9 -o none/a.msh': /none\/a\.msh: cannot be written/,
  'tri -i in.mesh': /would replace the input/,
  'tri -r 2': /-i is required/,
  'tri -i square -r 0': /-r must be a positive/,
  'tri -i square -q 7': /-q must be one of/,
  'tetra -i square': /2D geometry/,
};

for (const [line, cause] of Object.entries(REFUSALS)) {
  test(`refuses ${line}`, async () => {
    const { status, stdout, stderr, made } = await run(line, { files: { 'in.mesh': SQUARE } });
    assert.equal([status, stdout, made], [2, '', []]);
    assert.match(stderr, /^meshloom: .*\n$/);
    assert.match(stderr, cause);
  });
}

test('a bad script is refused with its place marked', async () => {
  const { status, stderr } = await run('tetra -i tet -O wsmf7');
  assert.is(status, 2);
  assert.match(stderr, /^meshloom: -O has "7" at position 5.*\n {2}wsmf7\n {6}\^\n$/);
});

test('a limit gives status 3, and a code in JSON', async () => {
  const { status, stdout, made } = await run('mesh square.bdry --size 0.001 --max-cells 50 --json');
  assert.equal([status, JSON.parse(stdout).error.code, made], [3, 'LIMIT_REACHED', []]);
});

test('Ctrl-C while writing gives status 130 and leaves no part of a file', async () => {
  const onStart = (child, cwd) => {
    const watcher = watch(cwd, () => {
      watcher.close();
      child.kill('SIGINT');
    }).unref();
  };
  // Several outputs, so that the run cannot end before the signal lands.
  const outputs = Array.from({ length: 50 }, (_, i) => `-o ${i}.msh`).join(' ');
  const { status, stderr, made, read } = await run(`mesh square.bdry --size 0.01 ${outputs}`, { onStart });
  assert.equal([status, stderr], [130, 'meshloom: interrupted\n']);
  assert.ok(made.every((name) => name.endsWith('.msh') && read(name).endsWith('$EndElements\n')));
});

test('the examples mesh with every target met', async () => {
  for (const name of ['airfoil.bdry', 'bracket.bdry']) {
    const { status, stderr } = await run(`mesh ${name}`, {
      files: { [name]: readFileSync(projectFile(`examples/${name}`)) },
    });
    assert.equal([status, stderr], [0, '']);
  }
});

test.run();
