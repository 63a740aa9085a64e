import type { Geometry } from '../geometry/geometry.js';
import type { Mesh } from '../mesh/mesh.js';
import { givenGeometry, isMesh } from '../arguments/inputs.js';
import { checkPath } from '../arguments/options.js';
import { meshToWrite } from '../arguments/outputs.js';
import type { ViewOptions, ViewReport } from './options.js';

/**
 * Draws a mesh, or a geometry with the faults that `checkGeometry` finds in it. A path that ends in `.svg` gets a
 * picture, in 2D only; one that ends in `.html` gets an interactive page that needs no other file and no network.
 */
export async function writeView(
  path: string,
  subject: Mesh | Geometry,
  options: ViewOptions = {},
): Promise<ViewReport> {
  checkPath(path);
  const given = isMesh(subject) ? meshToWrite(path, subject) : givenGeometry(subject);
  const { checkViews, sceneOf, writeViews } = await import('./write.js');
  await checkViews([path], options);
  return writeViews([path], await sceneOf(given, options.signal), options);
}
