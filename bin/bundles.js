/** Loads what bin/bundle.mjs makes. This folder is CommonJS, which spares each thread Node's ES module loader. */
const { existsSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { Script } = require('node:vm');

/** As deep as the modules in them, so that their relative URLs hold. */
const BUNDLES = join(__dirname, '../dist/src/bundle');
/** The compiler's record of its sources, and the copy that is made once the bundles are complete. */
const BUILD_RECORD = join(__dirname, '../dist/.tsbuildinfo');
const BUNDLED_RECORD = join(BUNDLES, 'tsbuildinfo');

/** Whether the bundles are those of the compiled modules. An installed package is never compiled again. */
function isFresh() {
  if (!existsSync(BUNDLED_RECORD)) return false;
  return !existsSync(BUILD_RECORD) || readFileSync(BUILD_RECORD).equals(readFileSync(BUNDLED_RECORD));
}

/** A package is installed on other machines than it was built on, and V8 does not promise to notice. */
const cacheOf = (file) => `${file}.${process.platform}-${process.arch}.cache`;

/** V8 ignores a cache from another version of itself, and compiles the source. */
function compile(filename, cachedData) {
  const source = `(function (exports, require, __filename, __dirname) {${readFileSync(filename, 'latin1')}\n})`;
  return new Script(source, { filename, cachedData });
}

const loaded = new Map();

/** `require`, with V8's code cache for a relative name. */
function load(name) {
  if (!name.startsWith('.')) return require(name);
  if (!loaded.has(name)) {
    const file = join(BUNDLES, name);
    loaded.set(name, {});
    const cache = existsSync(cacheOf(file)) ? readFileSync(cacheOf(file)) : undefined;
    compile(file, cache).runInThisContext()(loaded.get(name), load, file, BUNDLES);
  }
  return loaded.get(name);
}

module.exports = { BUILD_RECORD, BUNDLED_RECORD, BUNDLES, cacheOf, compile, isFresh, load };
