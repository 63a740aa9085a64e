/** The canvas. It draws only when something has changed, and at most once a frame. */
import { Matrix4, OrthographicCamera, Vector3, WebGLRenderer } from 'three';
import { type Scene, sceneBox } from '../scene.js';
import { showBearings } from './bearings.js';
import { type Choices, Drawing, type Owner } from './drawing.js';
import { centreOf, Eye } from './eye.js';
import { UNIFORMS } from './materials.js';
import type { Frame } from './sampler.js';

/**
 * Floats are measured from an origin near the target. Once the target is so many spans from it, and rounding nears a
 * twentieth of a pixel, the origin moves there and the floats are made anew.
 */
const FARTHEST_ORIGIN = 1000;
/** A search of all triangles is too slow for every step of a zoom. */
const APPROACH_MS = 150;

export class Stage {
  readonly eye: Eye;
  private readonly renderer: WebGLRenderer;
  private readonly camera = new OrthographicCamera();
  private readonly drawing: Drawing;
  private readonly frame: Frame;
  private readonly stale = { model: true, selection: true };
  private isQueued = false;
  private approached = -Infinity;

  constructor(
    readonly canvas: HTMLCanvasElement,
    scene: Scene,
    readonly choices: Choices,
  ) {
    this.renderer = new WebGLRenderer({ canvas, antialias: true });
    this.renderer.setClearColor(0xffffff);
    this.renderer.sortObjects = false;
    this.eye = new Eye(sceneBox(scene), scene.dimension === 2);
    this.frame = { origin: centreOf(this.eye.box), unit: this.eye.radius };
    this.drawing = new Drawing(scene);
    this.measure();
    new ResizeObserver(() => this.update()).observe(canvas);
    canvas.addEventListener('webglcontextrestored', () => this.update());
  }

  /** @param changed What must be made anew; nothing if only the eye has moved. */
  update(changed?: 'model' | 'selection'): void {
    if (changed) this.stale[changed] = true;
    if (this.isQueued) return;
    this.isQueued = true;
    requestAnimationFrame(() => this.render());
  }

  /** What lies under a pixel. */
  pick(x: number, y: number): (Owner & { height: number }) | undefined {
    this.refresh();
    const hit = this.drawing.surface.pick(this.inFrame(this.eye.pointAt(x, y)), this.eye);
    return hit && { ...this.drawing.ownerOf(hit.owner), height: hit.height * this.frame.unit };
  }

  /**
   * Once the model fills the canvas, moves the target along the line of sight to the face under a pixel. The picture
   * stays the same, but orbits then turn about that face, and depth is finest there.
   */
  approach(x: number, y: number): void {
    const { eye } = this;
    if (eye.isFlat || eye.span > eye.radius / 2 || performance.now() - this.approached < APPROACH_MS) return;
    eye.target.addScaledVector(eye.back, this.pick(x, y)?.height ?? 0);
    this.approached = performance.now();
  }

  picture(): Promise<Blob | null> {
    // The canvas keeps its pixels only until the frame ends.
    this.render();
    return new Promise((resolve) => this.canvas.toBlob(resolve));
  }

  private inFrame(point: Vector3): Vector3 {
    return new Vector3().subVectors(point, this.frame.origin).divideScalar(this.frame.unit);
  }

  private measure(): void {
    const { eye, canvas, renderer } = this;
    const [width, height] = [canvas.clientWidth || 1, canvas.clientHeight || 1];
    const ratio = Math.min(devicePixelRatio, 2);
    if (width === eye.width && height === eye.height && ratio === renderer.getPixelRatio()) return;
    Object.assign(eye, { width, height });
    renderer.setDrawingBufferSize(width, height, ratio);
    UNIFORMS.halfSize.value.set(width / 2, height / 2);
    UNIFORMS.pixelRatio.value = ratio;
  }

  private refresh(): void {
    const { eye, frame, stale, drawing, choices } = this;
    if (eye.target.distanceTo(frame.origin) > FARTHEST_ORIGIN * eye.span) {
      frame.origin.copy(eye.target);
      stale.model = stale.selection = true;
    }
    if (stale.model) drawing.drawModel(choices, frame);
    if (stale.selection) drawing.drawSelection(choices, frame);
    stale.model = stale.selection = false;
  }

  private render(): void {
    const { eye, camera } = this;
    this.isQueued = false;
    this.measure();
    this.refresh();
    const [x, y] = [eye.width, eye.height].map((pixels) => (pixels * eye.pixel) / this.frame.unit / 2);
    Object.assign(camera, { left: -x, right: x, bottom: -y, top: y }).updateProjectionMatrix();
    camera.position.copy(this.inFrame(eye.target));
    camera.setRotationFromMatrix(new Matrix4().makeBasis(eye.right, eye.up, eye.back));
    UNIFORMS.depthRange.value = (2 * (eye.target.distanceTo(centreOf(eye.box)) + eye.radius)) / eye.pixel;
    this.renderer.render(this.drawing.tree, camera);
    showBearings(eye);
  }
}
