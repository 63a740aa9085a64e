/** Opens views in headless Chromium, and reads their pixels. */
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { writeView } from 'meshloom';
import { chromium } from 'playwright-core';
import { scratch } from '../support/files.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const FLAGS = [
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  // WebGL without a graphics card.
  '--enable-unsafe-swiftshader',
];

/** The canvas's side, in pixels. The panel takes the rest of the window. */
export const SIDE = 360;

export function launch() {
  const { CHROMIUM, PATH = '' } = process.env;
  const onPath = NAMES.flatMap((name) => PATH.split(delimiter).map((folder) => join(folder, name)));
  const executablePath = (CHROMIUM ? [CHROMIUM] : onPath).find(existsSync);
  if (executablePath) return chromium.launch({ executablePath, args: FLAGS });
  throw new Error("These tests need Chromium: run 'apt-get install chromium', or set CHROMIUM to its full path.");
}

/** A tab. `troubles` collects its errors and warnings, and its requests for anything but the file that it shows. */
export async function openTab(browser, viewport = { width: SIDE + 272, height: SIDE }) {
  const page = await browser.newPage({ viewport, hasTouch: true, offline: true });
  const troubles = [];
  let url;
  page.on('pageerror', (error) => troubles.push(error.message));
  page.on('request', (request) => request.url() === url || troubles.push(request.url()));
  page.on('console', (message) => {
    // The driver warns of the tests' own reading of pixels.
    if (['error', 'warning'].includes(message.type()) && !/GPU stall/.test(message.text()))
      troubles.push(message.text());
  });
  await page.addInitScript(() => {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (kind, options) {
      return getContext.call(this, kind, { ...options, preserveDrawingBuffer: true });
    };
  });

  async function show(subject, options, name = 'view.html') {
    const path = join(scratch(), name);
    await writeView(path, subject, options);
    await page.goto((url = pathToFileURL(path).href));
    if (name.endsWith('.html')) await page.locator('#fit').waitFor();
  }

  /** The canvas's colours as 0xrrggbb, row by row from the top. */
  async function pixels() {
    const text = await page.evaluate(async () => {
      await new Promise(requestAnimationFrame);
      const canvas = document.querySelector('canvas');
      const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
      copy.drawImage(canvas, 0, 0);
      return new TextDecoder().decode(
        copy.getImageData(0, 0, canvas.width, canvas.height).data.reduce(
          (digits, byte, i) => {
            digits[2 * i] = '0123456789abcdef'.charCodeAt(byte >> 4);
            digits[2 * i + 1] = '0123456789abcdef'.charCodeAt(byte & 15);
            return digits;
          },
          new Uint8Array(8 * canvas.width * canvas.height),
        ),
      );
    });
    const bytes = Buffer.from(text, 'hex');
    return Array.from({ length: bytes.length / 4 }, (_, i) => bytes.readUIntBE(4 * i, 3));
  }

  /** The length that a pixel shows, by the ruler. */
  async function pixelSize() {
    await page.evaluate(() => new Promise(requestAnimationFrame));
    return page.locator('#ruler').evaluate((ruler) => Number(ruler.textContent) / parseFloat(ruler.style.width));
  }

  /** The colours of the legend's entries. */
  async function swatches() {
    const styles = await page.locator('.swatch').evaluateAll((all) => all.map(({ style }) => style.background));
    return styles.map((style) => style.match(/\d+/g).reduce((colour, part) => 256 * colour + Number(part), 0));
  }

  async function press(keys) {
    await page.locator('canvas').focus();
    for (const key of keys.split(' ')) await page.keyboard.press(key);
  }

  return {
    page,
    troubles,
    show,
    pixels,
    pixelSize,
    swatches,
    press,
    text: (id) => page.locator(`#${id}`).textContent(),
  };
}
