import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { nameOf, PROGRAMS, VERBS, commandNamed } from '../../dist/src/cli/commands.js';
import { flagFor } from '../../dist/src/cli/flags/options.js';
import { main } from '../../dist/src/cli/main.js';
import { parse } from '../../dist/src/cli/parse.js';
import { RULES } from '../../dist/src/pipeline/options/rules.js';
import { runIn } from '../support/command.js';
import { scratch } from '../support/files.js';

const NAMES = [...VERBS, ...PROGRAMS].map(nameOf);

/** For lines that run no job, which need no process of their own. */
async function answerTo(line, executable = 'meshloom') {
  const printed = { stdout: '', stderr: '' };
  for (const name in printed) process[name].write = (text) => (printed[name] += text);
  try {
    const status = await main(executable, line.split(' '));
    return { status, ...printed };
  } finally {
    for (const name in printed) delete process[name].write;
  }
}

test('without arguments, all commands are listed', async () => {
  const { status, stdout } = await runIn(scratch(), []);
  assert.equal([status, stdout.match(/(?<=^ {2})\w+/gm)], [0, NAMES]);
  for (const line of ['help', '--help', '-h']) assert.is((await answerTo(line)).stdout, stdout);
});

for (const name of NAMES) {
  test(`${name} --help names each value, and its examples can be parsed`, async () => {
    const { status, stdout, stderr } = await answerTo(`${name} --help`);
    assert.equal([status, stderr], [0, '']);
    assert.match(stdout, `Usage: meshloom ${name} `);
    assert.not.match(stdout, /#0|VALUE|undefined| <\S+> |^.{101}/m);
    const examples = stdout.match(/(?<=\$ meshloom ).*/g).map((line) => line.split(' '));
    for (const [named, ...words] of examples)
      assert.ok(named === name && parse(commandNamed(name), words), words.join(' '));
  });
}

test('help wins over a mistake, and a link has its own', async () => {
  const { stdout } = await answerTo('help tetra');
  assert.is((await answerTo('tetra --frob -h')).stdout, stdout);
  assert.is((await answerTo('--help', '/bin/tetra')).stdout, stdout);
  assert.match((await answerTo('--version', '/bin/tetra')).stdout, /^\d+\.\d+\.\d+\n$/);
  assert.match((await answerTo('--help', '/bin/mesh')).stdout, 'meshloom COMMAND');
});

test("a flag is its option's name with hyphens", () => {
  for (const option of Object.keys(RULES)) {
    const { names, sets, repeats } = flagFor(option);
    const plain = `--${sets === false ? 'no-' : ''}${option.replace(/[A-Z]/g, '-$&').toLowerCase()}`;
    const long = names.split(',').at(-1);
    assert.ok(long === plain || (repeats && `${long}s` === plain), long);
  }
});

const MISTAKES = {
  'mehs a': /Did you mean mesh\?/,
  'generate a': /Did you mean mesh\?/,
  'help imporve': /Did you mean improve\?/,
  'frobnicate a': /is not a command\. See/,
  '-t 2 mesh a': /comes before its flags/,
  'mesh a --minangle 3': /no flag --minangle\. Did you mean --min-angle\?/,
  'mesh a --repro': /Did you mean --reproducible\?/,
  'mesh a -threads 2': /Did you mean --threads\?/,
  'mesh a -tr': /no flag -tr\. See/,
  'mesh a --levels 2': /--levels, which is for coarsen\./,
  'mesh a --size': /--size needs a value, as in --size H/,
  'mesh a --size --quiet': /--size needs a value/,
  'mesh a -o ': /-o needs a value/,
  'mesh a --quads=1': /--quads takes no value/,
  'mesh --no-quads': /mesh needs GEOMETRY/,
  'insert a': /insert needs SHAPE/,
  'mesh a -r -1 b': /"b" is one word too many/,
  'convert a': /-o is required/,
  'tetra part': /-i is required, as in -i part/,
  'surfins2d -i a': /-z is required/,
  'tri -i a -N4': /GRUMMP's -N is not supported/,
  'coarsen2d -i a -l b': /-l, which is for tri, tetra, meshopt2d, meshopt3d/,
};

for (const [line, advice] of Object.entries(MISTAKES)) {
  test(`explains ${line}`, async () => {
    const { status, stdout, stderr } = await answerTo(line);
    assert.equal([status, stdout], [2, '']);
    assert.match(stderr, /^meshloom: .*--help'\.\n$/);
    assert.match(stderr, advice);
  });
}

test('with --json, a mistake is JSON too', async () => {
  assert.is(JSON.parse((await answerTo('mesh --json')).stdout).error.code, 'INVALID_OPTION');
});

test.run();
