/** A scene as one HTML file: the built page, with the data put in. */
import { readFile } from 'node:fs/promises';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { MeshloomError, throwIfAborted } from '../errors.js';
import type { Chunks } from '../io/files.js';
import { finish } from '../io/read/reading.js';
import { pack, type PageData } from './packing.js';

/** Made by bin/bundle-page.mjs. The path holds from the bundled command line too. */
const TEMPLATE = new URL('../view/page.html', import.meta.url);
const PLACEHOLDER = '<!-- data -->';
/** Each block is compressed by itself, so no string grows with the mesh. */
const BLOCK_BYTES = 1 << 22;

export async function pageChunks(data: PageData, signal?: AbortSignal): Promise<Chunks> {
  const template = await readFile(TEMPLATE, 'utf8').catch(() => {
    throw new MeshloomError('CANNOT_READ', "the viewer's page has not been built; run 'npm run build'");
  });
  const [before, after] = template.split(PLACEHOLDER);
  const { header, bytes } = await finish(pack(data), signal);
  // With no "<" in it, no name can end the element or open a comment.
  const chunks = [
    before,
    `<script type="application/json" id="header">${header.replaceAll('<', '\\u003c')}</script>\n`,
  ];
  for (let at = 0; at < bytes.length; at += BLOCK_BYTES) {
    throwIfAborted(signal);
    const block = await promisify(gzip)(bytes.subarray(at, at + BLOCK_BYTES), { level: 4 });
    chunks.push(`<script type="application/gzip">${block.toString('base64')}</script>\n`);
  }
  return [...chunks, after];
}
