import { readFileSync } from 'node:fs';
import { conformMesh } from 'meshloom';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { grid } from '../support/grids.js';
import { rawMesh } from '../support/mixed-meshes.js';
import { launch, openTab, SIDE } from './browser.js';
import { bentTriangle, boxMesh, HOSTILE } from './subjects.js';

const [WHITE, FAULT, SELECTED] = [0xffffff, 0xe0182d, 0x5514c4];
const MIDDLE = SIDE / 2;

const browser = await launch();
const { page, troubles, show, pixels, pixelSize, swatches, press, text } = await openTab(browser);
test.after(() => browser.close());
test.after.each(() => assert.equal(troubles.splice(0), []));

const near = (actual, expected, slack) => assert.ok(Math.abs(actual - expected) <= slack, `${actual} for ${expected}`);
const countOf = (colours, colour) => colours.filter((other) => other === colour).length;

/** The area in the model that is drawn in a colour, or in any. */
async function areaOf(colour) {
  const colours = await pixels();
  return (colour ? countOf(colours, colour) : colours.length - countOf(colours, WHITE)) * (await pixelSize()) ** 2;
}

async function setCut(place) {
  await page.fill('#cut-place', String(place));
  await page.press('#cut-place', 'Enter');
}

test('the cut keeps whole cells, and the legend colours and hides regions', async () => {
  await show(grid(3, 4));
  await press('z f');
  await page.uncheck('#edges');
  const [first, second] = await swatches();
  near(await areaOf(first), 4, 0.1);
  near(await areaOf(second), 12, 0.2);
  await page.check('[value=x]');
  // The centres of the cells lie at quarters, so that a cut near a whole number keeps whole cubes.
  for (const [place, area] of [
    [2.2, 8],
    [2.8, 12],
  ]) {
    await setCut(place);
    near(await areaOf(), area, 0.2);
  }
  await page.click('#cut-flip');
  near(await areaOf(), 4, 0.2);
  await page.locator('#cut-slider').fill('0');
  near(await areaOf(), 16, 0.2);
  await page.getByLabel('region 2').uncheck();
  await press('x');
  near(await areaOf(first), 16, 0.2);
});

test('hiding the outer tags shows the inner boundary', async () => {
  await show(grid(3, 2), { color: 'tag' });
  await press('x f');
  await page.uncheck('#edges');
  const [, , inner] = await swatches();
  assert.is(await areaOf(inner), 0);
  await page.getByLabel(`tag ${2 ** 31 - 1}`).uncheck();
  near(await areaOf(inner), 2, 0.1);
});

test('the jump finds and exposes the worst cell, deep inside the mesh', async () => {
  const mesh = grid(3, 6);
  mesh.points[3 * (3 + 7 * 3 + 49 * 3)] += 0.98;
  await show(mesh, { color: 'quality' });
  const titles = await page.locator('#histogram > div').evaluateAll((bars) => bars.map(({ title }) => title));
  const counts = titles.map((title) => Number(title.split(': ')[1].replace(',', '')));
  assert.ok(counts[0] > 0);
  assert.is(
    counts.reduce((a, b) => a + b),
    6 ** 4,
  );
  assert.is(countOf(await pixels(), SELECTED), 0);
  await page.click('#worst-jump');
  assert.ok(countOf(await pixels(), SELECTED) > 50);
  const [, centre, angle] = /Centre(.*)Angles([\d.]+)°/.exec(await text('details'));
  centre.split(',').forEach((x) => near(Number(x), 3.3, 0.8));
  assert.match(await text('range'), `From ${angle}°`);
  await press('n');
  assert.is(await text('worst-jump'), 'Worst 2 of 100');
});

test('every kind of cell is drawn, and second-order edges are curved', async () => {
  for (const dimension of [2, 3]) {
    await show(conformMesh(rawMesh({ dimension, mixed: true, secondOrder: true })));
    await press('z f');
    await page.uncheck('#edges');
    for (const colour of await swatches()) near(await areaOf(colour), 1, 0.06);
  }
  await show(bentTriangle());
  near(await areaOf(), 0.7, 0.03);
});

test('layers a millionth thick, far from the origin, can be zoomed into', async () => {
  const levels = [-1, -3e-6, -1e-6, 1e-6, 3e-6, 0.3];
  const layers = levels.slice(1).map((top, i) => [
    [-0.01, 0.01],
    [0, 1],
    [levels[i], top],
  ]);
  await show(
    boxMesh(layers, ([x, y, z]) => [x + 5e5, y + 4e6, z + 100]),
    { color: 'size' },
  );
  await press('y n');
  await page.selectOption('#colour', 'region');
  await page.uncheck('#edges');
  await press(`Escape${' +'.repeat(20)}`);
  const column = (await pixels()).filter((_, i) => i % SIDE === MIDDLE);
  const thickness = 2e-6 / (await pixelSize());
  assert.ok(thickness > 25);
  for (const colour of (await swatches()).slice(1, 4)) near(countOf(column, colour), thickness, 1.5);
});

test('of two plates a hundred-millionth of the model apart, the nearer hides the other', async () => {
  const plate = (z) => [
    [-1e-3, 1e-3],
    [-1e-3, 1e-3],
    [z, z + 1e-8],
  ];
  const far = [
    [-1, 1],
    [-1, 1],
    [-2, -1.7],
  ];
  // The nearer is drawn first, so it would lose a tie in depth.
  await show(boxMesh([plate(2e-8), plate(0), far]), { color: 'size' });
  await press('z n');
  await page.check('[value=off]');
  await page.selectOption('#colour', 'region');
  await press(`Escape${' +'.repeat(12)}`);
  assert.is(countOf(await pixels(), (await swatches())[0]), SIDE ** 2);
});

test('a field is blended across the cells', async () => {
  const mesh = grid(2, 1);
  mesh.fields = { heat: { components: 1, values: Float64Array.of(0, 1, 0, 1) } };
  await show(mesh, { color: 'heat', window: [0, 0, 1, 1] });
  const row = (await pixels()).slice(20 * SIDE, 21 * SIDE);
  const redness = (colour) => (colour >> 16) - (colour & 255);
  assert.ok(redness(row[5]) < -80 && redness(row.at(-5)) > 120 && new Set(row).size > 200);
});

test('the mouse, the fingers and the keys move the view, and a picture can be saved', async () => {
  await show(grid(3, 2));
  let before = await pixels();
  const assertMoved = async () => {
    const after = await pixels();
    assert.ok(after.filter((colour, i) => colour !== before[i]).length > 2000);
    before = after;
  };
  for (const button of ['left', 'right']) {
    await page.mouse.move(MIDDLE, MIDDLE);
    await page.mouse.down({ button });
    await page.mouse.move(MIDDLE + 30, MIDDLE + 10);
    await page.mouse.up({ button });
    await assertMoved();
  }
  await press('ArrowLeft');
  await assertMoved();
  await page.click('#upright');
  await assertMoved();
  assert.is(await text('details'), '');
  await page.mouse.click(MIDDLE, MIDDLE);
  assert.match(await text('details'), 'tetrahedron');
  await press('Escape');

  const size = await pixelSize();
  await page.mouse.wheel(0, -240);
  await assertMoved();
  near(size / (await pixelSize()), 2, 0.01);
  const session = await page.context().newCDPSession(page);
  const fingers = (gap) => [-gap, gap].map((dx, id) => ({ x: MIDDLE + dx, y: MIDDLE, id }));
  for (const [type, touchPoints] of [
    ['touchStart', fingers(30)],
    ['touchMove', fingers(90)],
    ['touchEnd', []],
  ]) {
    await session.send('Input.dispatchTouchEvent', { type, touchPoints });
  }
  near(size / (await pixelSize()), 6, 0.05);

  const [download] = await Promise.all([page.waitForEvent('download'), page.click('#save')]);
  assert.is(readFileSync(await download.path()).readUInt32BE(16), SIDE);
});

test('an open surface is drawn with its rim in red, and the message', async () => {
  const points = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1];
  const closed = [0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3];
  await show({ dimension: 3, points, triangles: closed });
  assert.is(await areaOf(FAULT), 0);
  assert.ok((await areaOf()) > 0.3);
  assert.not.ok(await page.isVisible('#refusal'));
  await show({ dimension: 3, points, triangles: closed.slice(0, 9) });
  assert.ok(countOf(await pixels(), FAULT) > 500);
  assert.match(await page.innerText('#message'), /open|closed/);
  const size = await pixelSize();
  await page.click('#fault-jump');
  assert.is(await text('fault-jump'), 'Fault 1 of 1');
  assert.is.not(await pixelSize(), size);
});

test('names stay text, in the page and in the SVG', async () => {
  const mesh = grid(2, 2);
  mesh.names = { regions: { 1: HOSTILE, 2: HOSTILE }, boundaries: { 1: HOSTILE } };
  mesh.fields = { [HOSTILE]: { components: 1, values: new Float64Array(9) } };
  mesh.source = { file: HOSTILE.replaceAll('/', '') };
  const isClean = () => page.evaluate(() => !window.ran && !document.querySelector('img, parsererror'));
  await show(mesh);
  await press('Enter');
  assert.is(await page.title(), mesh.source.file);
  for (const id of ['legend', 'colour', 'details']) assert.ok((await text(id)).includes(HOSTILE), id);
  assert.ok(await isClean());
  await show(mesh, { color: HOSTILE }, 'view.svg');
  assert.is(await page.locator('text').first().textContent(), HOSTILE);
  assert.ok(await isClean());
});

test.run();
