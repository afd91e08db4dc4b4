import type { Coloring } from './coloring.js';
import { ACCENT, CLAY, INK, mixColors, type Color } from './palette.js';
import { SAMPLES } from './raster/patch.js';
import type { Dot, Pen } from './raster/rasterizer.js';
import type { Survey } from './survey.js';

/** Lengths are in samples. */
export interface Style {
  /** For points, lines and faces that have no colour of their own. */
  readonly plainColors: readonly [Color, Color, Color];
  readonly gloss: number;
  /** Of radius 0 when the mesh has no points. */
  readonly pointDot: Dot;
  /** For unused vertices. Scans have many on their surface, so they sink into it. */
  readonly strayDot: Dot;
  readonly strayColor: Color;
  readonly linePen: Pen;
  /** Absent without a wireframe. */
  readonly wirePen?: Pen;
}

/** A dot this large always covers a sample. */
const LEAST_RADIUS = 0.75;
/** In pixels. */
const FLAT_DEPTH = 10;

export function clamp(value: number, least: number, greatest: number): number {
  return Math.max(least, Math.min(greatest, value));
}

/**
 * The more elements there are, the finer they are drawn, so that they do not run together.
 * @param side The side of a square as large as the mesh is in the picture, in pixels.
 * @param depth From its nearest point to its farthest, in pixels.
 */
export function chooseStyle(
  { points, lines, faces, attributes }: Survey,
  coloring: Coloring,
  wireframe: boolean,
  side: number,
  depth: number,
): Style {
  const spacing = (count: number): number => side / Math.sqrt(Math.max(1, count));
  const weight = Math.max(1, side / 1000);
  const radius = (pixels: number, most: number): number =>
    clamp(SAMPLES * pixels, LEAST_RADIUS, SAMPLES * most * weight);
  const isPlain = coloring.kind === 'own' && !attributes.includes('color');
  const wireColor = faces > 0 ? ACCENT : INK;
  const dotColor = faces + lines > 0 ? ACCENT : mixColors(CLAY, INK, 0.55);
  const wirePen = {
    radius: radius(spacing(faces) / 30, 0.6),
    ink: clamp(spacing(faces) / 8, 0.25, 0.8),
  };
  const dotRadius =
    points > 0 ? radius(Math.max(0.6, 0.42 * spacing(points + lines + faces)), 4) : 0;
  const haze = isPlain && faces + lines === 0 && depth > FLAT_DEPTH ? 1 / (SAMPLES * depth) : 0;
  return {
    plainColors: [dotColor, wireColor, CLAY],
    gloss: isPlain ? 46 : 14,
    pointDot: { radius: dotRadius, lift: 2 * dotRadius, haze },
    strayDot: { radius: dotRadius, lift: (faces > 0 ? -4 : 2) * dotRadius, haze },
    strayColor: faces > 0 ? CLAY : dotColor,
    linePen: { radius: radius(spacing(lines) / 16, 1), ink: faces > 0 && !isPlain ? 0.35 : 0 },
    wirePen: wireframe ? wirePen : undefined,
  };
}
