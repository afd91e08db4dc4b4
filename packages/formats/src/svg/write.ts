// Lines seen from above, to scale: a group for each height, and a path for each run of lines.
import {
  MeshpipeError,
  blockLength,
  convertArray,
  cornerOffsets,
  isEmptyBounds,
  typeCodesOf,
  type Bounds,
  type Positions,
} from '@meshpipe/core/internal';
import type { Job, Listing } from '@meshpipe/stream/internal';
import type { Capacity } from '../capacity.js';
import type { Parts } from '../format.js';
import { continuesLine, placedCells, type PlacedCells } from '../placed-cells.js';
import { NUMBER_BYTES, Printer, kindOf } from '../text/printer.js';

/** The longer side of the page, in pixels, when the mesh names no units that SVG has. */
const PAGE_PIXELS = 1000;
/** Viewers compute in float32, which has no room for a drawing beyond these sizes. */
const LEAST_SIZE = 1e-30;
const GREATEST_SIZE = 1e30;
const UNITS = ['mm', 'cm', 'in'];
/** The attributes of contours, which become the paths and their groups. */
const CONTOUR_ATTRIBUTES = ['contour', 'elevation'];

/** The width and the height of the drawing. */
function sizesOf(bounds: Bounds): number[] {
  return [0, 1].map((i) => (isEmptyBounds(bounds) ? 0 : bounds.max[i] - bounds.min[i]));
}

export function capacity(_: unknown, { bounds, cellCounts, vertexCount }: Listing): Capacity {
  if (vertexCount > 0 && !cellCounts.line) {
    const advice = 'put slice + before it for contours, or use render for a picture';
    throw new MeshpipeError('input', `an SVG file holds only lines, and there are none; ${advice}`);
  }
  const longest = Math.max(...sizesOf(bounds)) || 1;
  if (longest < LEAST_SIZE || longest > GREATEST_SIZE) {
    const fault = `an SVG file cannot show lines that span ${+longest.toPrecision(3)} units`;
    throw new MeshpipeError('input', `${fault}; scale them with transform`);
  }
  return {
    cells: ['line'],
    attribute: (domain, { name }) => domain === 'cell' && CONTOUR_ATTRIBUTES.includes(name),
    metadata: ['units'],
  };
}

/** The page and the line's width. Points are printed from the upper left corner of the bounds. */
function opening({ bounds, metadata: { units = '' } }: Listing): string {
  const sizes = sizesOf(bounds);
  const longest = Math.max(...sizes) || 1;
  const round = (length: number): number => +length.toPrecision(9);
  const [margin, stroke] = [longest / 50, longest / PAGE_PIXELS].map(round);
  const box = sizes.map((size) => round(size + 2 * margin));
  const [width, height] = box.map((size) =>
    UNITS.includes(units) ? size + units : round((PAGE_PIXELS * size) / Math.max(...box)),
  );
  return (
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" ` +
    `viewBox="${-margin} ${-margin} ${box.join(' ')}" fill="none" stroke="black" ` +
    `stroke-width="${stroke}" stroke-linejoin="round">\n`
  );
}

/** x and y on the page. Viewers compute in float32, which map coordinates would overtax. */
function onPage(positions: Positions, { bounds: { min, max } }: Listing): Float32Array {
  const points = new Float32Array((positions.length / 3) * 2);
  for (let from = 0, to = 0; from < positions.length; from += 3) {
    points[to++] = positions[from] - min[0];
    points[to++] = max[1] - positions[from + 1];
  }
  return points;
}

class PathPrinter {
  /** That of the group that is open. */
  height: number | undefined;

  constructor(private readonly listing: Listing) {}

  print([cells, positions]: PlacedCells): Uint8Array {
    const [offsets, codes] = [cornerOffsets(cells), typeCodesOf(cells)];
    const single = onPage(positions, this.listing);
    const [points, kind] = [convertArray(single, 'float64') as Float64Array, kindOf(single)];
    const printer = new Printer();
    function put(before: string, corner: number): void {
      printer.reserve(before.length + 2 * NUMBER_BYTES);
      printer.ascii(before);
      printer.number(points, 2 * corner, kind);
      printer.ascii(' ');
      printer.number(points, 2 * corner + 1, kind);
    }
    for (let first = 0, end = 1; first < blockLength(cells); first = end++) {
      while (continuesLine(cells, offsets, codes, end)) end++;
      const isClosed = cells.indices[2 * first] === cells.indices[2 * end - 1];
      printer.text(this.groupFor(positions[6 * first + 2]));
      put('<path d="M', 2 * first);
      for (let line = first; line < end - Number(isClosed); line++) put('L', 2 * line + 1);
      printer.text(isClosed ? 'Z"/>\n' : '"/>\n');
    }
    return printer.result().slice();
  }

  private groupFor(height: number): string {
    if (height === this.height) return '';
    const closing = this.height === undefined ? '' : '</g>\n';
    this.height = height;
    return `${closing}<g data-z="${height}">\n`;
  }
}

export async function* write(job: Job, listing: Listing): Parts {
  yield Buffer.from(opening(listing));
  const paths = new PathPrinter(listing);
  for await (const batch of placedCells(job, listing)) {
    yield paths.print(batch);
    await job.checkpoint();
  }
  yield Buffer.from(`${paths.height === undefined ? '' : '</g>\n'}</svg>\n`);
}
