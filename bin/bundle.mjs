/**
 * Joins the compiled modules into a few files for the command line and for the workers, each with V8's bytecode.
 * Rollup keeps a top-level `const` as it is, which lets V8 fold the kernels' tables into their code.
 */
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import commonjs from '@rollup/plugin-commonjs';
import json from '@rollup/plugin-json';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import { rollup } from 'rollup';
import bundles from './bundles.js';

const { BUILD_RECORD, BUNDLED_RECORD, BUNDLES, cacheOf, compile } = bundles;
const pathOf = (relative) => fileURLToPath(new URL(`../${relative}`, import.meta.url));

/** The packages that end up in the bundles. */
const PACKAGES = ['clipanion', 'piscina', 'robust-predicates'];
/** Imported on demand, by the batch command and by a feature of clipanion that is not used. */
const LEFT_OUT = [/\/batch\/batch\.js$/, 'typanion'];
/** Piscina requires it only to lower a thread's priority, and it may not be installed. */
const OPTIONAL = '@napi-rs/nice';

const adapter = {
  name: 'adapter',
  // Piscina starts its threads from a worker.js beside itself.
  transform: (code, id) =>
    /piscina.dist.index\.js$/.test(id) ? code.replace('__dirname', "__dirname, 'piscina'") : null,
  resolveImportMeta: (property) => (property === 'url' ? "require('node:url').pathToFileURL(__filename).href" : null),
  // ASCII needs no decoding.
  renderChunk: (code) =>
    code.replace(/[\x80-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`),
};

/** Returns the files made: one for the entry, and others for what it imports on demand. */
async function bundle(entry, name) {
  const build = await rollup({
    input: { [name]: pathOf(entry) },
    preserveEntrySignatures: 'allow-extension',
    external: LEFT_OUT,
    plugins: [
      adapter,
      nodeResolve({ exportConditions: ['node'] }),
      commonjs({ ignoreDynamicRequires: true, ignore: [OPTIONAL] }),
      json(),
    ],
    // It would take seconds to drop next to nothing.
    treeshake: false,
    onwarn(warning) {
      if (warning.code !== 'CIRCULAR_DEPENDENCY') throw new Error(warning.message);
    },
  });
  const { output } = await build.write({
    dir: BUNDLES,
    chunkFileNames: `${name}-[name].js`,
    format: 'cjs',
    exports: 'named',
    dynamicImportInCjs: false,
  });
  return output.map(({ fileName }) => join(BUNDLES, fileName));
}

/** Compiles every function now, rather than at its first call in each thread of each run. */
function cache(file) {
  setFlagsFromString('--no-lazy');
  const script = compile(file);
  // A cache is valid only under the flags that it is saved with.
  setFlagsFromString('--lazy');
  writeFileSync(cacheOf(file), script.createCachedData());
}

function licenseOf(name) {
  const [license, readme] = ['LICENSE', 'README.md'].map((file) => pathOf(`node_modules/${name}/${file}`));
  const text = existsSync(license)
    ? readFileSync(license, 'utf8')
    : readFileSync(readme, 'utf8').split(/^## License.*/m)[1];
  return `# ${name}\n\n${text.trim()}\n`;
}

// Read first and written last, so that a failure, or a compiler running meanwhile, leaves the bundles unused.
const record = readFileSync(BUILD_RECORD);
rmSync(BUNDLES, { recursive: true, force: true });
mkdirSync(BUNDLES);
await bundle('node_modules/piscina/dist/worker.js', 'piscina/worker');
const cli = await bundle('dist/src/cli/start.js', 'cli');
const engine = await bundle('dist/src/pipeline/worker.js', 'engine');
for (const file of [...cli, ...engine]) cache(file);
writeFileSync(join(BUNDLES, 'worker.js'), "module.exports = require('../../../bin/bundles.js').load('./engine.js');\n");
writeFileSync(join(BUNDLES, 'package.json'), '{ "type": "commonjs" }\n');
writeFileSync(join(BUNDLES, 'LICENSES.md'), PACKAGES.map(licenseOf).join('\n'));
writeFileSync(BUNDLED_RECORD, record);
