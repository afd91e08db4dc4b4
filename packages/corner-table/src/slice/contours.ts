// Joins the loose segments of one level into contours.
import {
  Growable,
  NONE,
  createAttribute,
  gatherAttributes,
  selectVertices,
  withAttributes,
  type Mesh,
} from '@meshpipe/core/internal';
import { Junctions } from './junctions.js';

export interface SliceReport {
  /** Those that have a contour. */
  readonly levels: number;
  readonly contours: number;
  /** Those that end at a border of the surface. */
  readonly openContours: number;
  readonly segments: number;
  readonly length: number;
}

export const emptyReport = (): Record<keyof SliceReport, number> => ({
  levels: 0,
  contours: 0,
  openContours: 0,
  segments: 0,
  length: 0,
});

/** Lines in the order of their contours, which `contourOf` numbers from 0. */
export interface Contours {
  readonly mesh: Mesh;
  readonly contourOf: Uint32Array;
  readonly report: SliceReport;
}

class Tracer {
  /** For each line, the end that it leaves by and the one that it arrives at. */
  readonly corners = new Growable(new Uint32Array(64));
  readonly indices = new Growable(new Uint32Array(64));
  /** For each vertex, an end that lies there. */
  readonly vertices = new Growable(new Uint32Array(64));
  readonly contourOf = new Growable(new Uint32Array(64));
  readonly report = emptyReport();
  private readonly path = new Growable(new Uint32Array(64));

  constructor(private readonly junctions: Junctions) {}

  /** Follows segments from a junction until it is stuck or, if `closes`, is back there. */
  trace(start: number, closes: boolean): void {
    const { junctions, path } = this;
    path.length = 0;
    let against = 0;
    for (let end = junctions.anyFree(start); end !== NONE; end = junctions.after(end ^ 1)) {
      junctions.take(end);
      path.push(end);
      against += end & 1;
      if (closes && junctions.junctionOf[end ^ 1] === start) break;
    }
    // Where faces are wound both ways, most of them decide.
    const ends = path.view();
    this.add(2 * against > ends.length ? ends.reverse().map((end) => end ^ 1) : ends, closes);
  }

  private add(ends: Uint32Array, isClosed: boolean): void {
    const first = this.vertices.length;
    for (let i = 0; i < ends.length; i++) {
      this.corners.push(ends[i]);
      this.corners.push(ends[i] ^ 1);
      this.indices.push(first + i);
      this.indices.push(isClosed && i + 1 === ends.length ? first : first + i + 1);
      this.contourOf.push(this.report.contours);
    }
    this.vertices.append(ends);
    if (!isClosed) this.vertices.push(ends[ends.length - 1] ^ 1);
    this.report.contours++;
    this.report.openContours += isClosed ? 0 : 1;
    this.report.segments += ends.length;
  }
}

function lengthOf(points: Mesh['positions'], corners: Uint32Array): number {
  let length = 0;
  for (let at = 0; at < corners.length; at += 2) {
    const dx = points[3 * corners[at]] - points[3 * corners[at + 1]];
    const dy = points[3 * corners[at] + 1] - points[3 * corners[at + 1] + 1];
    length += Math.hypot(dx, dy);
  }
  return length;
}

/** The result does not depend on the order of the segments. */
export function joinSegments(segments: Mesh): Contours {
  const junctions = new Junctions(segments);
  const tracer = new Tracer(junctions);
  // A path from one junction of odd degree ends at another. After those, every path closes.
  for (let at = 0; at < junctions.count; at++) {
    if (junctions.freeCount(at) % 2 === 1) tracer.trace(at, false);
  }
  for (let at = 0; at < junctions.count; at++) {
    while (junctions.freeCount(at) > 0) tracer.trace(at, true);
  }
  const corners = tracer.corners.view();
  const sources = tracer.contourOf.view().map((_, line) => corners[2 * line] >> 1);
  const [{ cellAttributes, cornerAttributes }] = segments.cells;
  const lines = {
    type: 'line',
    indices: tracer.indices.view(),
    cellAttributes: gatherAttributes(cellAttributes, sources),
    cornerAttributes: gatherAttributes(cornerAttributes, corners),
  } as const;
  const length = lengthOf(segments.positions, corners);
  return {
    mesh: { ...selectVertices(segments, tracer.vertices.view()), cells: [lines] },
    contourOf: tracer.contourOf.view(),
    report: { ...tracer.report, levels: Math.min(1, sources.length), length },
  };
}

/** The lines with the attributes `elevation` and `contour`, which counts on from `firstContour`. */
export function labelContours({ mesh, contourOf }: Contours, firstContour: number): Mesh {
  const [lines] = mesh.cells;
  const heights = new Float64Array(contourOf.length).fill(mesh.positions[2]);
  const labels = [
    createAttribute(
      'contour',
      1,
      contourOf.map((contour) => firstContour + contour),
    ),
    createAttribute('elevation', 1, heights, 'inherit'),
  ];
  const cellAttributes = withAttributes(lines.cellAttributes, labels, 'slice_');
  return { ...mesh, cells: [{ ...lines, cellAttributes }] };
}
