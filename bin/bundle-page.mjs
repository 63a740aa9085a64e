/** Joins the viewer's markup, styles and script, with three.js, into the template that `meshloom view` fills. */
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const pathOf = (relative) => fileURLToPath(new URL(`../${relative}`, import.meta.url));
const read = (file) => readFileSync(file, 'utf8');
const hashOf = (text) => createHash('sha256').update(text).digest('base64');

const [ENTRY, MARKUP, STYLES] = ['main.ts', 'page.html', 'page.css'].map((name) => pathOf(`src/view/page/${name}`));
const TEMPLATE = pathOf('dist/src/view/page.html');
/** The files that the template was made from, and their hash. Most builds change none of them. */
const RECORD = pathOf('dist/.pagebuildinfo');

const stateOf = (files) => hashOf(files.map((file) => existsSync(file) && read(file)).join());

function isFresh() {
  if (!existsSync(RECORD)) return false;
  const { files, state } = JSON.parse(read(RECORD));
  return files.includes(TEMPLATE) && stateOf(files) === state;
}

/** The page's own modules are stripped of their types here, and checked by `npm run typecheck`. */
const sources = (typescript) => ({
  name: 'sources',
  resolveId(name, importer) {
    if (!importer?.endsWith('.ts') || !name.startsWith('.')) return null;
    const file = (base) => fileURLToPath(new URL(name, new URL(`../${base}/view/page/`, import.meta.url)));
    return name.startsWith('./') ? file('src').replace(/js$/, 'ts') : file('dist/src');
  },
  transform(code, id) {
    const compilerOptions = { target: 'ES2022', module: 'ES2022', useDefineForClassFields: false };
    return id.endsWith('.ts') ? typescript.transpileModule(code, { compilerOptions }).outputText : null;
  },
  // Documentation and indentation are half of three.js.
  renderChunk: (code) => code.replace(/^\s*\/\*\*[^]*?\*\//gm, '').replace(/^\s+/gm, ''),
});

async function buildPage() {
  const { rollup } = await import('rollup');
  const { nodeResolve } = await import('@rollup/plugin-node-resolve');
  const build = await rollup({
    input: ENTRY,
    plugins: [sources((await import('typescript')).default), nodeResolve({ browser: true })],
    onwarn(warning) {
      throw new Error(warning.message);
    },
  });
  const [{ code }] = (await build.generate({ format: 'es' })).output;
  const script = `/* This script includes three.js.\n\n${read(pathOf('node_modules/three/LICENSE'))}*/\n${code}`;
  if (/<!--|<\/script/i.test(script)) throw new Error('the script cannot stand inside an HTML element');
  // The browser runs only this script, and fetches nothing, whatever the data holds.
  const policy = `default-src 'none'; script-src 'sha256-${hashOf(script)}'; style-src 'unsafe-inline'; img-src data:`;
  const parts = {
    policy: `<meta http-equiv="Content-Security-Policy" content="${policy}" />`,
    styles: `<style>\n${read(STYLES)}</style>`,
    script: `<script type="module">${script}</script>`,
  };
  writeFileSync(
    TEMPLATE,
    read(MARKUP).replace(/<!-- (policy|styles|script) -->/g, (_, name) => parts[name]),
  );
  const files = [...build.watchFiles, MARKUP, STYLES, TEMPLATE, fileURLToPath(import.meta.url)];
  writeFileSync(RECORD, JSON.stringify({ files, state: stateOf(files) }));
}

if (!isFresh()) await buildPage();
