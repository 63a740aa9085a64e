/** The shaders. Colours are used as they are, with no change of colour space. */
import { DoubleSide, type IUniform, ShaderMaterial, Vector2, Vector3 } from 'three';
import { INK, RAMP } from '../colouring.js';

const rgb = (colour: number): Vector3 => new Vector3(colour >> 16, (colour >> 8) & 255, colour & 255).divideScalar(255);

/** Shared by all materials. */
export const UNIFORMS = {
  /** Half of the canvas, in CSS pixels. */
  halfSize: { value: new Vector2(1, 1) },
  pixelRatio: { value: 1 },
  /** No point is farther from the target than so many CSS pixels. */
  depthRange: { value: 1 },
  edgeStrength: { value: 1 },
  ink: { value: rgb(INK) },
  ramp: { value: RAMP.map(rgb) },
};

/** A paint is a colour, or a place from 0 to 1 on the ramp, which is blended across a triangle. */
export const rampPaint = (place: number): number => -1 - place;

const VERTEX_COMMON = `
uniform vec2 halfSize;
in float paint;
flat out vec3 colour;
centroid out float depth;

vec4 project(vec3 point) {
  vec4 seen = modelViewMatrix * vec4(point, 1.0);
  return vec4((projectionMatrix * seen).xy, seen.z * projectionMatrix[1][1] * halfSize.y, 1.0);
}

void place(vec4 projected) {
  int bits = int(paint);
  colour = paint < 0.0 ? vec3(-1.0) : vec3(bits >> 16, (bits >> 8) & 255, bits & 255) / 255.0;
  depth = projected.z;
  gl_Position = vec4(projected.xy, 0.0, 1.0);
}`;

/**
 * Depth is logarithmic on both sides of the target. Layers far thinner than a pixel are told apart there, and yet the
 * whole model stays in range at any zoom.
 */
const FRAGMENT_COMMON = `
uniform float depthRange, opacity, lift;
flat in vec3 colour;
centroid in float depth;

void finish(vec3 shade) {
  float height = depth + lift;
  gl_FragDepth = 0.5 - 0.5 * sign(height) * log(1.0 + abs(height) / 100.0) / log(2.0 + depthRange / 100.0);
  gl_FragColor = vec4(shade, opacity);
}`;

const SURFACE_VERTEX = `
in vec4 facing;
out vec3 weights;
centroid out float rampPlace;
flat out vec3 drawn;
flat out float light;

void main() {
  place(project(position));
  weights = vec3(equal(ivec3(gl_VertexID % 3), ivec3(0, 1, 2)));
  drawn = vec3((ivec3(facing.w) >> ivec3(0, 1, 2)) & 1);
  rampPlace = -1.0 - paint;
  vec3 n = mat3(modelViewMatrix) * facing.xyz / 127.0;
  if (n.z < 0.0) n = -n;
  // A face that looks at the viewer has just the legend's colour.
  light = 0.66 + 0.34 * n.z + 0.17 * n.y - 0.1 * n.x;
}`;

/** Edges are drawn by the distance from them, so they need no geometry and never fight with their faces. */
const SURFACE_FRAGMENT = `
uniform float edgeStrength, pixelRatio;
uniform vec3 ink, ramp[${RAMP.length}];
in vec3 weights;
centroid in float rampPlace;
flat in vec3 drawn;
flat in float light;

void main() {
  float along = clamp(rampPlace, 0.0, 0.9999) * ${RAMP.length - 1}.0;
  vec3 fill = colour.r < 0.0 ? mix(ramp[int(along)], ramp[int(along) + 1], fract(along)) : colour;
  vec3 dx = dFdx(weights), dy = dFdy(weights);
  vec3 heights = inversesqrt(dx * dx + dy * dy + 1e-30);
  vec3 cover = drawn * clamp(0.45 * pixelRatio + 0.5 - abs(weights) * heights, 0.0, 1.0);
  // Edges fade where cells are only a few pixels wide, or a fine mesh would be black.
  cover *= mix(vec3(0.25), vec3(0.8), smoothstep(1.0, 12.0, heights / pixelRatio));
  finish(mix(fill * light, ink, edgeStrength * max(cover.x, max(cover.y, cover.z))));
}`;

/** A segment is two triangles, widened on the screen, with square ends. One of no length is a dot. */
const STROKE_VERTEX = `
uniform float width;
in vec3 other;
const vec2 CORNERS[6] = vec2[6](vec2(-1, -1), vec2(-1, 1), vec2(1, 1), vec2(-1, -1), vec2(1, 1), vec2(1, -1));

void main() {
  vec2 corner = CORNERS[gl_VertexID % 6];
  vec4 here = project(position);
  vec2 run = corner.x * (here.xy - project(other).xy) * halfSize;
  vec2 along = length(run) > 1e-6 ? normalize(run) : vec2(1.0, 0.0);
  here.xy += 0.5 * width * (corner.x * along + corner.y * vec2(-along.y, along.x)) / halfSize;
  place(here);
}`;

export interface Look {
  /** Towards the viewer, in pixels, so that a mark shows on the face that it lies in. */
  lift?: number;
  /** With it, a mark shows through whatever hides it, at this opacity. */
  through?: number;
}

function material(vertex: string, fragment: string, look: Look, own: Record<string, IUniform> = {}): ShaderMaterial {
  return new ShaderMaterial({
    vertexShader: VERTEX_COMMON + vertex,
    fragmentShader: FRAGMENT_COMMON + fragment,
    uniforms: { ...UNIFORMS, ...own, lift: { value: look.lift ?? 0 }, opacity: { value: look.through ?? 1 } },
    side: DoubleSide,
    forceSinglePass: true,
    transparent: look.through !== undefined,
    depthTest: look.through === undefined,
  });
}

export const surfaceMaterial = (look: Look = {}): ShaderMaterial => material(SURFACE_VERTEX, SURFACE_FRAGMENT, look);

export const strokeMaterial = (width: number, look: Look): ShaderMaterial =>
  material(STROKE_VERTEX, '\nvoid main() { finish(colour); }', look, { width: { value: width } });
