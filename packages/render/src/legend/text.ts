import { INK, blueOf, greenOf, redOf, type Color } from '../palette.js';
import type { Pixels } from '../picture/picture.js';
import { BASELINE, CAP_HEIGHT, GLYPHS, MISSING_GLYPH } from './glyphs.js';

type Spot = readonly [x: number, y: number];

// In the units of the glyphs.
const LETTER_GAP = 2.9;
const SPACE = 2;
const STROKE_RADIUS = 0.62;
const CURVE_STEPS = 6;

const between = (a: Spot, b: Spot, share: number): Spot => [
  a[0] + share * (b[0] - a[0]),
  a[1] + share * (b[1] - a[1]),
];

function flatten(stroke: string): Spot[] {
  const words = stroke.split(' ');
  const spots = words.map((word): Spot => {
    const [x, y] = word.slice(-2);
    return [parseInt(x, 36), parseInt(y, 36)];
  });
  const bends = (i: number): boolean => words[i].startsWith('~');
  return spots.flatMap((spot, i) => {
    if (!bends(i)) return [spot];
    const [from, to] = [i - 1, i + 1].map((k) => between(spots[k], spot, bends(k) ? 0.5 : 0));
    return Array.from({ length: CURVE_STEPS + 1 }, (_, step) => {
      const share = step / CURVE_STEPS;
      return between(between(from, spot, share), between(spot, to, share), share);
    });
  });
}

/** The segments of a line of text, and its width. Accents are left off. */
function typeset(text: string): { segments: [Spot, Spot][]; width: number } {
  const segments: [Spot, Spot][] = [];
  let left = 0;
  for (const character of text.normalize('NFKD').replace(/\p{Mark}/gu, '')) {
    const glyph = GLYPHS[character] ?? MISSING_GLYPH;
    const strokes = /\s/.test(character) ? [] : glyph.split('|').map(flatten);
    for (const stroke of strokes) {
      const placed = stroke.map(([x, y]): Spot => [left + x, y - BASELINE]);
      for (let i = 1; i < placed.length; i++) segments.push([placed[i - 1], placed[i]]);
    }
    left += LETTER_GAP + (strokes.length > 0 ? Math.max(...strokes.flat().map(([x]) => x)) : SPACE);
  }
  return { segments, width: Math.max(0, left - LETTER_GAP) };
}

/** @param size The height of a capital, in pixels. */
export function measureText(text: string, size: number): number {
  return (typeset(text).width * size) / CAP_HEIGHT;
}

/** Lays `color` over one pixel, if the picture has it. */
export function tint(pixels: Pixels, x: number, y: number, color: Color, opacity = 1): void {
  if (x < 0 || y < 0 || x >= pixels.width || y >= pixels.height) return;
  const { data } = pixels;
  const at = 3 * (y * pixels.width + x);
  data[at] += opacity * (redOf(color) - data[at]);
  data[at + 1] += opacity * (greenOf(color) - data[at + 1]);
  data[at + 2] += opacity * (blueOf(color) - data[at + 2]);
}

function distanceToSegment(x: number, y: number, [ax, ay]: Spot, [bx, by]: Spot): number {
  const along = (x - ax) * (bx - ax) + (y - ay) * (by - ay);
  const share = along <= 0 ? 0 : Math.min(1, along / ((bx - ax) ** 2 + (by - ay) ** 2));
  return Math.hypot(x - ax - share * (bx - ax), y - ay - share * (by - ay));
}

/** @param middle The height halfway up a capital. */
export function drawText(
  pixels: Pixels,
  text: string,
  [left, middle]: Spot,
  size: number,
  weight = 1,
): void {
  const scale = size / CAP_HEIGHT;
  // On the middle of a row of pixels, so that level strokes are sharp.
  const baseline = Math.round(middle + size / 2) - 0.5;
  const place = ([x, y]: Spot): Spot => [Math.round(left) + 0.5 + scale * x, baseline - scale * y];
  const opacities = new Map<number, number>();
  for (const segment of typeset(text).segments) {
    const [a, b] = segment.map(place);
    const isDot = a[0] === b[0] && a[1] === b[1];
    const reach = 0.5 + STROKE_RADIUS * scale * weight * (isDot ? 1.35 : 1);
    const span = (axis: number): number[] => [
      Math.max(0, Math.floor(Math.min(a[axis], b[axis]) - reach)),
      Math.min(axis === 0 ? pixels.width : pixels.height, Math.max(a[axis], b[axis]) + reach),
    ];
    const [[fromX, toX], [fromY, toY]] = [span(0), span(1)];
    for (let y = fromY; y < toY; y++) {
      for (let x = fromX; x < toX; x++) {
        const opacity = Math.min(1, reach - distanceToSegment(x + 0.5, y + 0.5, a, b));
        const pixel = y * pixels.width + x;
        if (opacity > (opacities.get(pixel) ?? 0)) opacities.set(pixel, opacity);
      }
    }
  }
  for (const [pixel, opacity] of opacities) {
    tint(pixels, pixel % pixels.width, Math.floor(pixel / pixels.width), INK, opacity);
  }
}
