// What makes an outline unfit, in words that let its author find the place.
import { KeyIndex, MeshpipeError, NONE, type Cells, type Positions } from '@meshpipe/core/internal';
import { notPlanar } from '../input/orient.js';
import type { Outline } from './outline.js';

function place(x: number, y: number): string {
  return `(${Number(x.toPrecision(12))}, ${Number(y.toPrecision(12))})`;
}

/** Counted from 1, in the order of the file. */
function numberOf({ cellNumbers }: Cells, cell: number): number {
  return 1 + (cellNumbers?.filter((other) => other < cellNumbers[cell]).length ?? cell);
}

function describe(outline: Outline, xy: Float64Array, segment: number): string {
  const polygon = outline.polygonOf[segment];
  const name =
    polygon === NONE
      ? `segment ${numberOf(outline.lines, segment)}`
      : `the side of polygon ${numberOf(outline.polygons, polygon)}`;
  const [a, b] = outline.ends.subarray(2 * segment, 2 * segment + 2);
  return `${name} from ${place(xy[2 * a], xy[2 * a + 1])} to ${place(xy[2 * b], xy[2 * b + 1])}`;
}

export interface Crossing {
  readonly segments: readonly [number, number];
  readonly x: number;
  readonly y: number;
}

export function crossingError(
  outline: Outline,
  xy: Float64Array,
  { segments, x, y }: Crossing,
  advice: string,
): MeshpipeError {
  const first = describe(outline, xy, Math.min(...segments));
  const second = describe(outline, xy, Math.max(...segments));
  return new MeshpipeError('input', `${first} crosses ${second} at ${place(x, y)}; ${advice}`);
}

/**
 * Polygons may have heights, as a terrain has. A surface that stands upright or turns back on
 * itself has a face with no area, or two faces on the same side of the edge that they share.
 */
export function refuseFolds(outline: Outline, positions: Positions, areas: Float64Array): void {
  const { polygons, ends, polygonOf, isOuter } = outline;
  const height = positions[3 * polygons.indices[0] + 2];
  if (polygons.indices.every((vertex) => positions[3 * vertex + 2] === height)) return;
  const sides = new KeyIndex(isOuter.length);
  for (let segment = 0; segment < isOuter.length; segment++) {
    if (!isOuter[segment]) continue;
    const area = areas[polygonOf[segment]];
    const from = ends[2 * segment + Number(area < 0)];
    const to = ends[2 * segment + Number(area >= 0)];
    const known = sides.size;
    if (from === to || (area !== 0 && sides.add(from * (positions.length / 3) + to) === known)) {
      continue;
    }
    throw notPlanar(area === 0 ? 'a face stands upright' : 'it folds over', positions, from);
  }
}
