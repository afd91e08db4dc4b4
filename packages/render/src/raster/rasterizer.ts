import { normalAlong } from '@meshpipe/geometry/internal';
import { INK, MIST, mixColors } from '../palette.js';
import type { Light } from './light.js';
import { blendTones, type Paint } from './paint.js';
import { plot, type Patch } from './patch.js';

/** Corners snap to this fraction of a sample. Edge functions are then exact, and no crack opens. */
const SNAP = 256;
/** Caps the slope by which a stroke is lifted off its face, or hidden edges would show. */
const STEEPEST = 6;

const snap = (coordinate: number): number => Math.floor(coordinate * SNAP + 0.5) / SNAP;

export interface Pen {
  /** In samples. */
  readonly radius: number;
  /** How much ink is mixed into the colour, from 0 to 1. */
  readonly ink: number;
}

export interface Dot {
  /** In samples. */
  readonly radius: number;
  /** Towards the viewer, in samples. */
  readonly lift: number;
  /** How fast dots pale with depth, which is the only cue to the shape of a plain cloud. */
  readonly haze: number;
}

/** Draws triangles, segments and dots between projected vertices into a patch. */
export class Rasterizer {
  /** How tones become colours. */
  kind: Paint['kind'] = 'own';
  /** 1 if the lit face runs counter-clockwise in the picture, -1 if clockwise, or else 0. */
  winding = 0;
  private readonly patch: Patch;
  private readonly points: Float64Array;
  private readonly light: Light;
  /** How fast the depth of the lit face changes across the picture. */
  private slope = 0;
  /** The part of the current row that is still inside. */
  private first = 0;
  private last = 0;

  constructor(patch: Patch, points: Float64Array, light: Light) {
    this.patch = patch;
    this.points = points;
    this.light = light;
  }

  /** Lights what is drawn next as this triangle is lit. */
  lightAs(a: number, b: number, c: number): void {
    const x = normalAlong(this.points, a, b, c, 0);
    const y = normalAlong(this.points, a, b, c, 1);
    const z = normalAlong(this.points, a, b, c, 2);
    // The picture's y runs down.
    this.winding = z < 0 ? 1 : z > 0 ? -1 : 0;
    if (x * x + y * y + z * z === 0) return this.lightFromFront();
    this.light.face(x, y, z);
    this.slope = Math.min(STEEPEST, Math.sqrt(x * x + y * y) / Math.abs(z));
  }

  /** For what has no face of its own, but may lie on one. */
  lightFromFront(): void {
    this.light.face(0, 0, 1);
    this.slope = STEEPEST / 2;
  }

  // prettier-ignore
  fillTriangle(
    a: number, b: number, c: number,
    toneA: number, toneB: number, toneC: number,
  ): void {
    const { points, patch, light, kind } = this;
    const ay = snap(points[3 * a + 1]);
    const by = snap(points[3 * b + 1]);
    const cy = snap(points[3 * c + 1]);
    const top = Math.max(patch.top, Math.ceil(Math.min(ay, by, cy)));
    const bottom = Math.min(patch.top + patch.height - 1, Math.floor(Math.max(ay, by, cy)));
    if (top > bottom) return;
    const ax = snap(points[3 * a]);
    const bx = snap(points[3 * b]);
    const cx = snap(points[3 * c]);
    const area = (bx - ax) * (cy - ay) - (by - ay) * (cx - ax);
    if (area === 0) return;
    const sign = area > 0 ? 1 : -1;
    const depth = points[3 * a + 2];
    const depthToB = points[3 * b + 2] - depth;
    const depthToC = points[3 * c + 2] - depth;
    const isEven = toneA === toneB && toneA === toneC;
    // Lit at the first sample, since most triangles of a large mesh have none.
    let evenColor = -1;
    for (let y = top; y <= bottom; y++) {
      this.startRow();
      this.clipRow(sign * (ay - by), sign * ((bx - ax) * (y - ay) + (by - ay) * ax));
      this.clipRow(sign * (by - cy), sign * ((cx - bx) * (y - by) + (cy - by) * bx));
      this.clipRow(sign * (cy - ay), sign * ((ax - cx) * (y - cy) + (ay - cy) * cx));
      const { first, last } = this;
      if (first > last) continue;
      if (evenColor < 0) {
        this.lightAs(a, b, c);
        evenColor = light.shade(blendTones(kind, toneA, toneA, toneA, 0, 0));
      }
      const row = (y - patch.top) * patch.width - patch.left;
      for (let x = first; x <= last; x++) {
        const u = ((x - ax) * (cy - ay) - (y - ay) * (cx - ax)) / area;
        const v = ((y - ay) * (bx - ax) - (x - ax) * (by - ay)) / area;
        const color = isEven ? evenColor : light.shade(blendTones(kind, toneA, toneB, toneC, u, v));
        plot(patch, row + x, depth + u * depthToB + v * depthToC, color);
      }
    }
  }

  /** With round ends, and lifted towards the viewer enough to show on the lit face. */
  strokeSegment(a: number, b: number, toneA: number, toneB: number, { radius, ink }: Pen): void {
    const { points, patch, light, kind } = this;
    const ax = points[3 * a];
    const ay = points[3 * a + 1];
    const dx = points[3 * b] - ax;
    const dy = points[3 * b + 1] - ay;
    const depth = points[3 * a + 2] + radius * (this.slope + 1);
    const depthToB = points[3 * b + 2] - points[3 * a + 2];
    const squaredLength = dx * dx + dy * dy;
    const reach = radius * Math.sqrt(squaredLength);
    const top = Math.max(patch.top, Math.ceil(ay + Math.min(0, dy) - radius));
    const bottom = Math.min(patch.top + patch.height - 1, ay + Math.max(0, dy) + radius);
    for (let y = top; y <= bottom; y++) {
      this.startRow();
      this.clipRow(1, radius - ax - Math.min(0, dx));
      this.clipRow(-1, radius + ax + Math.max(0, dx));
      this.clipRow(dy, reach - ax * dy - (y - ay) * dx);
      this.clipRow(-dy, reach + ax * dy + (y - ay) * dx);
      const row = (y - patch.top) * patch.width - patch.left;
      for (let x = this.first; x <= this.last; x++) {
        const along = (x - ax) * dx + (y - ay) * dy;
        const u = along <= 0 ? 0 : Math.min(1, along / squaredLength);
        if ((x - ax - u * dx) ** 2 + (y - ay - u * dy) ** 2 > radius * radius) continue;
        const color = light.shade(blendTones(kind, toneA, toneB, toneB, u, 0));
        plot(patch, row + x, depth + u * depthToB, mixColors(color, INK, ink));
      }
    }
  }

  /** A small ball. */
  drawDot(vertex: number, tone: number, { radius, lift, haze }: Dot): void {
    const { points, patch, light } = this;
    const centreX = points[3 * vertex];
    const centreY = points[3 * vertex + 1];
    const depth = points[3 * vertex + 2];
    const color = mixColors(blendTones(this.kind, tone, tone, tone, 0, 0), MIST, -haze * depth);
    const bottom = Math.min(patch.top + patch.height - 1, centreY + radius);
    for (let y = Math.max(patch.top, Math.ceil(centreY - radius)); y <= bottom; y++) {
      const squaredHalf = radius * radius - (y - centreY) ** 2;
      const half = Math.sqrt(Math.max(0, squaredHalf));
      this.startRow();
      this.clipRow(1, half - centreX);
      this.clipRow(-1, half + centreX);
      const row = (y - patch.top) * patch.width - patch.left;
      for (let x = this.first; x <= this.last; x++) {
        const height = Math.sqrt(Math.max(0, squaredHalf - (x - centreX) ** 2));
        light.face(x - centreX, y - centreY, height + radius);
        plot(patch, row + x, depth + height + lift, light.shade(color));
      }
    }
  }

  private startRow(): void {
    this.first = this.patch.left;
    this.last = this.patch.left + this.patch.width - 1;
  }

  /** Keeps the samples of the row at which `rate * x + offset >= 0`. */
  private clipRow(rate: number, offset: number): void {
    if (rate > 0) this.first = Math.max(this.first, Math.ceil(-offset / rate));
    else if (rate < 0) this.last = Math.min(this.last, Math.floor(-offset / rate));
    else if (offset < 0) this.last = -1;
  }
}
