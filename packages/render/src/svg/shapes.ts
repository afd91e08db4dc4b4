// The cells of a mesh as SVG paths. Cells of one colour share a path, which keeps the file small
// and leaves no pale seam between them.
import {
  CELL_TYPES,
  countVertices,
  createBlock,
  unusedVertices,
  type CellBlock,
  type Mesh,
} from '@meshpipe/core/internal';
import { project } from '../camera.js';
import { INK, mixColors, rampColor, type Color } from '../palette.js';
import { paintOf, toneAt, type Paint } from '../raster/paint.js';
import { hexOf, rounded } from './markup.js';
import { outlinesOf, ringArea, type Outlines } from './outlines.js';
import type { Sheet } from './sheet.js';

/** XML parsers limit the length of an attribute, and browsers are slow on very long paths. */
const CELLS_PER_PATH = 1000;

interface Placed {
  readonly points: Float64Array;
  /** The coordinates of each vertex, written once for all its cells. */
  readonly texts: readonly string[];
}

function place(mesh: Mesh, { camera, decimals }: Sheet): Placed {
  const points = project(mesh.positions, camera);
  const texts = Array.from(
    { length: countVertices(mesh) },
    (_, at) => `${rounded(points[3 * at], decimals)} ${rounded(points[3 * at + 1], decimals)}`,
  );
  return { points, texts };
}

/** SVG cannot shade from corner to corner: a cell has their mean, or its first corner's label. */
function colorOfCell(paint: Paint, { indices, offsets }: Outlines, cell: number): Color {
  const first = offsets[cell];
  let tone = toneAt(paint, cell, first, indices[first]);
  if (paint.kind === 'labels') return tone;
  for (let corner = first + 1; corner < offsets[cell + 1]; corner++) {
    const other = toneAt(paint, cell, corner, indices[corner]);
    const share = 1 / (corner - first + 1);
    tone = paint.kind === 'ramp' ? tone + share * (other - tone) : mixColors(tone, other, share);
  }
  return paint.kind === 'ramp' ? rampColor(tone) : tone;
}

/** Outer rings all run one way and inner rings the other, so only holes are left unfilled. */
function ringData(outlines: Outlines, placed: Placed, first: number, isInner: boolean): string {
  const { indices, next } = outlines;
  const isReversed = ringArea(outlines, placed.points, first) < 0 !== isInner;
  let rest = '';
  for (let corner = next[first]; corner !== first; corner = next[corner]) {
    const text = placed.texts[indices[corner]];
    rest = isReversed ? ` ${text}${rest}` : `${rest} ${text}`;
  }
  return `M${placed.texts[indices[first]]}${rest}z`;
}

function cellData(block: CellBlock, outlines: Outlines, placed: Placed, cell: number): string {
  const { indices, offsets } = outlines;
  const first = offsets[cell];
  const start = placed.texts[indices[first]];
  if (block.type === 'vertex') return `M${start}h0`;
  if (CELL_TYPES[block.type].dimension === 1) {
    const middle = block.type === 'line3' ? ` ${placed.texts[indices[first + 2]]}` : '';
    return `M${start}${middle} ${placed.texts[indices[first + 1]]}`;
  }
  let data = ringData(outlines, placed, first, false);
  for (let corner = first + 1; corner < offsets[cell + 1]; corner++) {
    if (block.loopStarts?.[corner]) data += ringData(outlines, placed, corner, true);
  }
  return data;
}

/** The attributes of a path whose cells have this colour. */
function paintingOf(color: Color, dimension: number, { style }: Sheet): string {
  const ink = [0, style.linePen.ink, style.wirePen?.ink ?? 0][dimension];
  const stroke = `stroke="${hexOf(mixColors(color, INK, ink))}"`;
  return dimension === 2 ? `fill="${hexOf(color)}" ${stroke}` : stroke;
}

function blockPaths(block: CellBlock, paint: Paint, placed: Placed, sheet: Sheet): string[] {
  const outlines = outlinesOf(block);
  const cellsOfColor = new Map<Color, string[]>();
  for (let cell = 0; cell + 1 < outlines.offsets.length; cell++) {
    const color = colorOfCell(paint, outlines, cell);
    const cells = cellsOfColor.get(color) ?? [];
    if (cells.push(cellData(block, outlines, placed, cell)) === 1) cellsOfColor.set(color, cells);
  }
  const paths: string[] = [];
  for (const [color, cells] of cellsOfColor) {
    const painting = paintingOf(color, CELL_TYPES[block.type].dimension, sheet);
    for (let start = 0; start < cells.length; start += CELLS_PER_PATH) {
      paths.push(
        `<path ${painting} d="${cells.slice(start, start + CELLS_PER_PATH).join('')}"/>\n`,
      );
    }
  }
  return paths;
}

/** The paths of a mesh's faces, lines or points. Unused vertices are points. */
export function layerPaths(mesh: Mesh, sheet: Sheet, dimension: number): string {
  const { coloring, style } = sheet;
  const painted = mesh.cells
    .filter(({ type }) => CELL_TYPES[type].dimension === dimension)
    .map((block) => ({
      block,
      paint: paintOf(mesh, block, coloring, style.plainColors[dimension]),
    }));
  const unused = dimension === 0 ? unusedVertices(mesh) : [];
  if (unused.length > 0) {
    const paint = paintOf(mesh, undefined, coloring, style.plainColors[0]);
    painted.push({ block: createBlock('vertex', unused), paint });
  }
  if (painted.length === 0) return '';
  const placed = place(mesh, sheet);
  return painted.flatMap(({ block, paint }) => blockPaths(block, paint, placed, sheet)).join('');
}
