/** From a mesh or a geometry to the files that show it. */
import { basename, extname } from 'node:path';
import { MeshloomError, refuseOption } from '../errors.js';
import type { Geometry } from '../geometry/geometry.js';
import { type Chunks, writableTarget, writeTogether } from '../io/files.js';
import { finish } from '../io/read/reading.js';
import type { Mesh } from '../mesh/mesh.js';
import { checkGeometry } from '../pipeline/verbs/check.js';
import { choicesOf, defaultChoice } from './colouring.js';
import { geometryScene } from './geometry-scene.js';
import { pageChunks } from './html.js';
import { checkOptions, type ViewOptions, type ViewReport, WIDEST } from './options.js';
import { emptyScene, meshScene, type Scene, sceneBox } from './scene.js';
import { heightOf, svgChunks } from './svg.js';

const DEFAULT_WIDTH = 900;

const isSvg = (path: string): boolean => extname(path).toLowerCase() === '.svg';

/** Refuses what can be refused before the input is read. */
export async function checkViews(paths: string[], options: ViewOptions): Promise<void> {
  checkOptions(options);
  for (const path of paths) {
    if (!/\.(svg|html?)$/i.test(path)) {
      throw new MeshloomError('UNKNOWN_FORMAT', `${path}: a view is written to a file with the suffix .svg or .html`);
    }
    await writableTarget(path);
  }
  if (options.width !== undefined && !paths.some(isSvg)) refuseOption('width applies only to an SVG');
}

export async function sceneOf(subject: Mesh | Geometry, signal?: AbortSignal): Promise<Scene> {
  const title = basename(subject.source?.file ?? '');
  if ('cells' in subject) return finish(meshScene(title || 'Mesh', subject), signal);
  const refusal = await checkGeometry(subject, { signal }).then(
    () => undefined,
    (error: MeshloomError) => (error.code === 'INVALID_GEOMETRY' ? error : Promise.reject(error)),
  );
  const scene = await finish(geometryScene(title || 'Geometry', subject), signal);
  return refusal ? withRefusal(scene, subject.source?.file ?? '', refusal) : scene;
}

/** For a mesh that could not be read, the cells at fault are all there is to show. */
export function sceneOfRefusal(file: string, error: MeshloomError): Scene {
  const isFlat = error.faults?.points.every((x, i) => i % 3 < 2 || x === 0);
  return withRefusal(emptyScene(basename(file), isFlat ? 2 : 3), file, error);
}

function withRefusal(scene: Scene, file: string, error: MeshloomError): Scene {
  const faults = error.faults?.points.every(Number.isFinite) ? error.faults : scene.faults;
  if (!(scene.faces.count + scene.lines.length + faults.points.length)) throw error;
  // A picture is passed on, and should not tell where its maker keeps files.
  return { ...scene, refusal: error.message.replace(file, () => basename(file)), faults };
}

function choiceFor(scene: Scene, color = defaultChoice(scene)): string {
  const choices = [...choicesOf(scene).keys()];
  const choice = [color, `field:${color}`].find((name) => choices.includes(name));
  return (
    choice ??
    refuseOption(`color must be one of ${choices.join(', ')} for ${scene.title}, not ${JSON.stringify(color)}`)
  );
}

export async function writeViews(paths: string[], scene: Scene, options: ViewOptions): Promise<ViewReport> {
  const { width = DEFAULT_WIDTH, window, cut, signal } = options;
  const svg = paths.find(isSvg);
  if (svg && scene.dimension === 3) {
    throw new MeshloomError('UNSUPPORTED_MESH', `${svg}: an SVG shows only 2D, and ${scene.title} is 3D; write .html`);
  }
  if (window && scene.dimension === 3) refuseOption('window applies only in 2D');
  if (cut && !(scene.dimension === 3 && scene.cells.count)) refuseOption('cut applies only to a 3D mesh');
  if (svg && window && heightOf(window, width) > WIDEST)
    refuseOption(`window must give at most ${WIDEST} pixels of height`);
  const choice = choiceFor(scene, options.color);

  const files: [string, Chunks][] = [];
  for (const path of paths) {
    const page = { scene, choice, window, cut };
    files.push([path, isSvg(path) ? svgChunks(scene, { choice, width, window }) : await pageChunks(page, signal)]);
  }
  await writeTogether(files, signal);
  return { ...(scene.refusal && { fault: scene.refusal }), notes: missesOf(scene, options) };
}

function missesOf(scene: Scene, { window, cut }: ViewOptions): string[] {
  const { low, high } = sceneBox(scene);
  const misses = (k: number, from: number, to = from): boolean => to < low[k] || from > high[k];
  const span = (k: number): string => `${'xyz'[k]} runs from ${low[k]} to ${high[k]}`;
  if (window && [0, 1].some((k) => misses(k, window[k], window[k + 2]))) {
    return [`the window misses the model, where ${span(0)} and ${span(1)}`];
  }
  const axis = 'xyz'.indexOf(cut?.axis ?? 'x');
  return cut?.at !== undefined && misses(axis, cut.at) ? [`the cut misses the mesh, where ${span(axis)}`] : [];
}
