import {
  CELL_TYPES,
  Growable,
  SOLID_FACES,
  blockLength,
  cellTypeOfCode,
  cornerOffsets,
  faceCode,
  gatherAttributes,
  gatherRows,
  indicesWhere,
  narrowType,
  selectCells,
  typeCodesOf,
  withCapacity,
  type CellBatch,
  type CellType,
} from '@meshpipe/core/internal';

type Indices = CellBatch['indices'];

const LEAST_FACE_CORNERS = 3;
const LEAST_SOLID_FACES = 4;

/** The faces of the linear types that have a fixed number of them. */
const FACES: Partial<Record<CellType, readonly (readonly number[])[]>> = {
  ...SOLID_FACES,
  triangle: [[0, 1, 2]],
  quad: [[0, 1, 2, 3]],
};

/** Collects the corners that stay, cell after cell. */
class CornerFilter {
  readonly corners = new Growable(new Uint32Array(64));
  /** One flag for each of `corners`. */
  loopStarts = new Uint8Array(64);
  private readonly indices: Indices;
  private readonly sourceLoopStarts: Uint8Array | undefined;

  constructor({ indices, loopStarts }: CellBatch) {
    this.indices = indices;
    this.sourceLoopStarts = loopStarts;
  }

  /** Adds what stays of a cell, if anything, and returns the code of its type. */
  addCell(type: CellType, start: number, end: number): number {
    const first = this.corners.length;
    if (type === 'polyhedron') {
      if (this.addLoops(start, end, false) < LEAST_SOLID_FACES) this.corners.length = first;
    } else if (type === 'polygon' || type === 'quad') {
      const loops = this.addLoops(start, end, true);
      const count = this.corners.length - first;
      if (loops === 1 && count < end - start) return faceCode(count);
    } else if (this.keepsDimension(type, start)) {
      for (let corner = start; corner < end; corner++) this.corners.push(corner);
    }
    return CELL_TYPES[type].code;
  }

  /** Adds the loops that stay, and counts them. */
  private addLoops(start: number, end: number, needsFirst: boolean): number {
    let loops = 0;
    for (let corner = start; corner < end;) {
      const first = this.corners.length;
      do this.step(first, corner++);
      while (corner < end && !this.sourceLoopStarts?.[corner]);
      if (this.closeLoop(first)) {
        this.loopStarts = withCapacity(this.loopStarts, first + 1);
        this.loopStarts[first] = Number(loops++ > 0);
      } else if (needsFirst && loops === 0) {
        break;
      }
    }
    return loops;
  }

  private keepsDimension(type: CellType, start: number): boolean {
    const { dimension, linear } = CELL_TYPES[type];
    if (dimension < 2) return dimension === 0 || this.indices[start] !== this.indices[start + 1];
    const first = this.corners.length;
    let faces = 0;
    for (const face of FACES[linear] ?? []) {
      for (const corner of face) this.step(first, start + corner);
      if (this.closeLoop(first)) faces++;
      this.corners.length = first;
    }
    return faces >= (dimension === 2 ? 1 : LEAST_SOLID_FACES);
  }

  private vertexAt(place: number): number {
    return this.indices[this.corners.values[place]];
  }

  /** Extends the loop that starts at `first`, unless that stays in place or turns straight back. */
  private step(first: number, corner: number): void {
    const { length } = this.corners;
    const vertex = this.indices[corner];
    if (length - first > 0 && this.vertexAt(length - 1) === vertex) return;
    if (length - first > 1 && this.vertexAt(length - 2) === vertex) this.corners.length--;
    else this.corners.push(corner);
  }

  /** Does the same where the loop's ends meet, and takes it back if it is no face any more. */
  private closeLoop(first: number): boolean {
    let start = first;
    let last = this.corners.length - 1;
    while (last - start + 1 >= LEAST_FACE_CORNERS) {
      const head = this.vertexAt(start);
      if (this.vertexAt(last) === head || this.vertexAt(last - 1) === head) last--;
      else if (this.vertexAt(last) === this.vertexAt(start + 1)) start++;
      else break;
    }
    const count = last - start + 1;
    this.corners.values.copyWithin(first, start, last + 1);
    this.corners.length = count >= LEAST_FACE_CORNERS ? first + count : first;
    return count >= LEAST_FACE_CORNERS;
  }
}

function dropCollapsedTriangles(cells: CellBatch): CellBatch {
  const { indices } = cells;
  const stays = new Uint8Array(blockLength(cells));
  for (let cell = 0; cell < stays.length; cell++) {
    const a = indices[3 * cell];
    const b = indices[3 * cell + 1];
    const c = indices[3 * cell + 2];
    if (a !== b && b !== c && c !== a) stays[cell] = 1;
  }
  return stays.includes(0) ? selectCells(cells, indicesWhere(stays)) : cells;
}

/**
 * Drops the cells that repeat so many vertices that they lose a dimension. Quads, polygons and
 * polyhedra also lose their repeated corners, so a quad may become a triangle.
 * @param isTrimmed Gets a 1 for each of the given cells that stays with fewer corners.
 */
export function dropCollapsed(cells: CellBatch, isTrimmed?: Uint8Array): CellBatch {
  if (cells.type === 'triangle') return dropCollapsedTriangles(cells);
  const sourceOffsets = cornerOffsets(cells);
  const codes = typeCodesOf(cells).slice();
  const stays = new Uint8Array(codes.length);
  const filter = new CornerFilter(cells);
  const offsets = new Growable(new Uint32Array(codes.length + 1));
  offsets.push(0);
  for (let cell = 0; cell < codes.length; cell++) {
    const type = cellTypeOfCode(codes[cell]) as CellType;
    const first = filter.corners.length;
    codes[cell] = filter.addCell(type, sourceOffsets[cell], sourceOffsets[cell + 1]);
    const wholeEnd = first + sourceOffsets[cell + 1] - sourceOffsets[cell];
    if (filter.corners.length === first) {
      filter.loopStarts.fill(0, first, wholeEnd);
    } else {
      stays[cell] = 1;
      if (isTrimmed && filter.corners.length < wholeEnd) isTrimmed[cell] = 1;
      offsets.push(filter.corners.length);
    }
  }
  const corners = filter.corners.view();
  if (corners.length === cells.indices.length) return cells;
  const kept = indicesWhere(stays);
  return narrowType<CellBatch>({
    type: 'mixed',
    indices: gatherRows(cells.indices, 1, corners),
    offsets: offsets.view(),
    loopStarts:
      cells.loopStarts && withCapacity(filter.loopStarts, corners.length).slice(0, corners.length),
    typeCodes: gatherRows(codes, 1, kept),
    cellNumbers: cells.cellNumbers && gatherRows(cells.cellNumbers, 1, kept),
    cellAttributes: gatherAttributes(cells.cellAttributes, kept),
    cornerAttributes: gatherAttributes(cells.cornerAttributes, corners),
  });
}
