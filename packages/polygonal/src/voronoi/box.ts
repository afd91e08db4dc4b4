// Cells in a box. Four far-off sites close every cell outside it, and the cells are then clipped.
import {
  Growable,
  KeyIndex,
  uniteBounds,
  type Bounds,
  type Mesh,
  type Precision,
} from '@meshpipe/core/internal';
import { precedes } from '@meshpipe/refinement/internal/kernels';

/** Least x and y, then greatest x and y. */
export type Box = readonly [xmin: number, ymin: number, xmax: number, ymax: number];

/** A corner that is this near to a side of the box, for the size of its coordinates, is on it. */
const ROUNDING = 2 ** -46;

/** Each place in the box is nearer to every point within `bounds` than to any of these. */
export function farSites(
  [xmin, ymin, xmax, ymax]: Box,
  bounds: Bounds,
  precision: Precision,
): Mesh {
  const z = bounds.min[2];
  const { min, max } = uniteBounds(bounds, { min: [xmin, ymin, z], max: [xmax, ymax, z] });
  // The second term keeps them clear when they are rounded to float32.
  const size = Math.max(-min[0], -min[1], max[0], max[1]);
  const gap = 2 * Math.hypot(max[0] - min[0], max[1] - min[1]) + 2 ** -20 * size;
  const corners = [min[0] - gap, max[0] + gap].flatMap((x) =>
    [min[1] - gap, max[1] + gap].flatMap((y) => [x, y, z]),
  );
  const Positions = precision === 'float32' ? Float32Array : Float64Array;
  return { positions: Positions.from(corners), vertexAttributes: [], cells: [] };
}

/** Convex polygons. Clipping appends to `xy`. */
export interface Polygons {
  readonly xy: Growable<Float64Array>;
  readonly corners: Uint32Array;
  readonly offsets: Uint32Array;
  /** Any one number for each polygon, which follows it. */
  readonly starts: Uint32Array;
}

interface Side {
  readonly axis: number;
  readonly at: number;
  /** 1 if the box is above `at`, and -1 if below. */
  readonly inward: number;
}

/** Both cells of an edge get one vertex, and any piece of the mesh computes the same bits. */
function cutEdge(xy: Growable<Float64Array>, a: number, b: number, { axis, at }: Side): void {
  const { values } = xy;
  const p = 2 * (precedes(values, a, b) ? a : b);
  const q = 2 * (a + b) - p;
  const share = (at - values[p + axis]) / (values[q + axis] - values[p + axis]);
  const other = values[p + 1 - axis] + share * (values[q + 1 - axis] - values[p + 1 - axis]);
  xy.push(axis === 0 ? at : other);
  xy.push(axis === 0 ? other : at);
}

function clipBySide(polygons: Polygons, side: Side, slack: number): Polygons {
  const { xy, corners, offsets } = polygons;
  const count = xy.length / 2;
  const signs = new Int8Array(count);
  for (let vertex = 0; vertex < count; vertex++) {
    const depth = side.inward * (xy.values[2 * vertex + side.axis] - side.at);
    if (Math.abs(depth) > slack) signs[vertex] = Math.sign(depth);
    else xy.values[2 * vertex + side.axis] = side.at;
  }
  const cuts = new KeyIndex();
  const kept = new Growable(new Uint32Array(corners.length));
  const ends = new Growable(new Uint32Array(offsets.length));
  const starts = new Growable(new Uint32Array(offsets.length));
  ends.push(0);
  for (let polygon = 0; polygon < offsets.length - 1; polygon++) {
    const first = kept.length;
    for (let at = offsets[polygon]; at < offsets[polygon + 1]; at++) {
      const a = corners[at];
      const b = corners[at + 1 < offsets[polygon + 1] ? at + 1 : offsets[polygon]];
      if (signs[a] >= 0) kept.push(a);
      if (signs[a] * signs[b] >= 0) continue;
      const cut = count + cuts.add(Math.min(a, b) * count + Math.max(a, b));
      if (2 * cut === xy.length) cutEdge(xy, a, b, side);
      kept.push(cut);
    }
    if (kept.length - first < 3) {
      kept.length = first;
    } else {
      ends.push(kept.length);
      starts.push(polygons.starts[polygon]);
    }
  }
  return { xy, corners: kept.view(), offsets: ends.view(), starts: starts.view() };
}

export function clipToBox(polygons: Polygons, box: Box): Polygons {
  const slack = ROUNDING * Math.max(...box.map(Math.abs));
  return box.reduce(
    (rest, at, i) => clipBySide(rest, { axis: i % 2, at, inward: i < 2 ? 1 : -1 }, slack),
    polygons,
  );
}
