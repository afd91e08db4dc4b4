import type { Color } from '../palette.js';

/** A pixel is the mean of this many samples, squared. */
export const SAMPLES = 3;

/** A rectangle of samples. Sample x, y is taken at exactly those projected coordinates. */
export interface Window {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** What is nearest at each sample of a window. */
export interface Patch extends Window {
  /** Greater is nearer; -Infinity where nothing is. */
  readonly depths: Float32Array;
  readonly colors: Int32Array;
}

export const BYTES_PER_SAMPLE = 8;

export function createPatch(window: Window): Patch {
  const { left, top, width, height } = window;
  const depths = new Float32Array(width * height).fill(-Infinity);
  return { left, top, width, height, depths, colors: new Int32Array(depths.length) };
}

/** Equal depths go to the greater colour, so the order of drawing never shows. */
export function plot({ depths, colors }: Patch, at: number, depth: number, color: Color): void {
  const rounded = Math.fround(depth);
  if (rounded > depths[at] || (rounded === depths[at] && color > colors[at])) {
    depths[at] = rounded;
    colors[at] = color;
  }
}

/** @param patch Lies within `target`. */
export function mergePatch(patch: Patch, target: Patch): void {
  const { depths, colors, width, height } = patch;
  for (let row = 0, from = 0; row < height; row++) {
    let to = (patch.top + row - target.top) * target.width + patch.left - target.left;
    for (let column = 0; column < width; column++, from++, to++) {
      if (depths[from] !== -Infinity) plot(target, to, depths[from], colors[from]);
    }
  }
}

/** Undefined when they do not meet. */
export function intersectWindows(a: Window, b: Window): Window | undefined {
  const left = Math.max(a.left, b.left);
  const top = Math.max(a.top, b.top);
  const width = Math.min(a.left + a.width, b.left + b.width) - left;
  const height = Math.min(a.top + a.height, b.top + b.height) - top;
  return width > 0 && height > 0 ? { left, top, width, height } : undefined;
}
