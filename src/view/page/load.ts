import { type PageData, unpack } from '../packing.js';
import { byId } from './dom.js';

/** Reads what src/view/html.ts put into the page. */
export async function loadData(): Promise<PageData> {
  const blocks: Uint8Array[] = [];
  for (const holder of document.querySelectorAll('script[type="application/gzip"]')) {
    const text = atob(holder.textContent);
    holder.remove();
    const zipped = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) zipped[i] = text.charCodeAt(i);
    const stream = new Response(zipped).body!.pipeThrough(new DecompressionStream('gzip'));
    blocks.push(new Uint8Array(await new Response(stream).arrayBuffer()));
  }
  const bytes = new Uint8Array(blocks.reduce((sum, { length }) => sum + length, 0));
  blocks.reduce((at, block) => (bytes.set(block, at), at + block.length), 0);
  return unpack(byId('header').textContent, bytes);
}
