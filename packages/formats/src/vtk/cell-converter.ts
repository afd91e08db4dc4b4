// The slow way through a list of cells, for those that VTK stores otherwise than we do.
import {
  CELL_TYPES,
  Growable,
  cellTypeOfCode,
  faceCode,
  gatherAttributes,
  narrowType,
  type Attribute,
  type CellBlock,
  type CellType,
  type Cells,
  type MeshpipeError,
} from '@meshpipe/core/internal';
import { PAGE_ROWS } from '@meshpipe/stream/internal';
import { faultAt } from '../io/failures.js';
import {
  ANY_FACE,
  CORNERS_OF_CODE,
  EMPTY_CELL,
  PIXEL,
  POLY_LINE,
  POLY_VERTEX,
  TRIANGLE_STRIP,
  VOXEL,
  type CellList,
  type FaceTable,
} from './cell-list.js';
import type { StoredArray } from './stored-array.js';

/** Cells of any types, whose indices count the vertices of one piece. */
export type PieceCells = Cells & Pick<CellBlock, 'indices'>;

export const MOST_CORNERS = 8 * PAGE_ROWS;
/** A sound face bounds two polyhedra at most. */
const MOST_FACE_USES = 8;

/** A pixel and a voxel list their corners row by row, and not around. */
const AROUND = [0, 1, 3, 2, 4, 5, 7, 6];

/** The Lagrange cells of low order, whose nodes are in the order of a type of ours. */
const LAGRANGE: Readonly<Record<number, readonly CellType[] | undefined>> = {
  68: ['line', 'line3'],
  69: ['triangle', 'triangle6'],
  70: ['quad', 'quad9'],
  71: ['tetra', 'tetra10'],
  72: ['hexahedron'],
  73: ['wedge'],
};

/** The corners of each cell that a chain of vertices stands for; 0 for other types. */
function linkCorners(type: number): number {
  if (type === POLY_VERTEX) return 1;
  if (type === POLY_LINE) return 2;
  return type === TRIANGLE_STRIP ? 3 : 0;
}

export class CellConverter {
  /** How many cells were left out for having too few vertices to be anything. */
  emptyCount = 0;
  private readonly list: CellList;
  private readonly firstNumber: number;
  private readonly indices = new Growable(new Uint32Array(0));
  private readonly ends = new Growable(new Uint32Array(0));
  private readonly codes = new Growable(new Uint8Array(0));
  private readonly loopStarts = new Growable(new Uint32Array(0));
  private readonly sources = new Growable(new Uint32Array(0));
  private cell = 0;
  private cellStart = 0;
  /** Where the next polyhedron starts in a face stream of its own. */
  private streamStart = 0;
  private lookedUpCorners = 0;

  /** @param firstNumber What messages call the list's first cell. */
  constructor(list: CellList, firstNumber: number) {
    this.list = list;
    this.firstNumber = firstNumber;
  }

  /** Cells `first` up to `last`, in order. A batch's memory is used again for the next. */
  *convert(first: number, last: number, attributes: readonly Attribute[]): Generator<PieceCells> {
    const { ends, types, connectivity } = this.list;
    let start = first > 0 ? ends.at(first - 1) : 0;
    for (this.cell = first; this.cell < last; this.cell++) {
      const end = ends.at(this.cell);
      if (!(end >= start && end <= connectivity.length) || !Number.isInteger(end)) {
        throw this.fault(`its offset ${end} is not from ${start} to ${connectivity.length}`);
      }
      const type = typeof types === 'number' ? types : types.at(this.cell);
      const link = linkCorners(type);
      const parts = link > 0 ? end - start - link + 1 : Number(!isEmpty(type, end - start));
      if (parts <= 0) this.emptyCount++;
      for (let part = 0; part < parts; part++) {
        this.cellStart = this.indices.length;
        this.codes.push(link > 0 ? this.addLink(start, part, link) : this.add(type, start, end));
        this.ends.push(this.indices.length);
        this.sources.push(this.cell - first);
        const isFull = this.indices.length >= MOST_CORNERS || this.codes.length === PAGE_ROWS;
        if (isFull) yield this.take(attributes);
      }
      start = end;
    }
    if (this.codes.length > 0) yield this.take(attributes);
  }

  private fault(cause: string, advice = 'export the file again'): MeshpipeError {
    return faultAt(`cell ${this.firstNumber + this.cell}`, `${cause}; ${advice}`);
  }

  private take(attributes: readonly Attribute[]): PieceCells {
    const { indices, ends, codes, loopStarts, sources } = this;
    const offsets = new Uint32Array(ends.length + 1);
    offsets.set(ends.view(), 1);
    const flags = loopStarts.length > 0 ? new Uint8Array(indices.length) : undefined;
    for (let i = 0; flags && i < loopStarts.length; i++) flags[loopStarts.values[i]] = 1;
    const cells = narrowType<PieceCells>({
      type: 'mixed',
      indices: indices.view(),
      offsets,
      loopStarts: flags,
      typeCodes: codes.view(),
      cellAttributes: gatherAttributes(attributes, sources.view()),
      cornerAttributes: [],
    });
    for (const list of [indices, ends, codes, loopStarts, sources]) list.length = 0;
    return cells;
  }

  private addLink(start: number, part: number, corners: number): number {
    // Every other triangle of a strip is turned over, so that all face one way.
    const isTurned = corners === 3 && part % 2 === 1;
    for (let k = 0; k < corners; k++) {
      this.indices.push(this.list.connectivity.at(start + part + (isTurned && k < 2 ? 1 - k : k)));
    }
    return faceCode(corners);
  }

  /** Adds the corners of a cell, and returns our code for it. */
  private add(type: number, start: number, end: number): number {
    const { connectivity } = this.list;
    if (type === CELL_TYPES.polyhedron.code) {
      this.addPolyhedron(start, end);
      return type;
    }
    const code = this.codeOf(type, end - start);
    if (type !== PIXEL && type !== VOXEL) this.addCorners(connectivity, start, end);
    else
      for (let k = 0; k < end - start; k++) this.indices.push(connectivity.at(start + AROUND[k]));
    return code;
  }

  private codeOf(type: number, corners: number): number {
    if (type === ANY_FACE && typeof this.list.types === 'number') return faceCode(corners);
    if (type === CELL_TYPES.polygon.code) return corners < 3 ? faceCode(corners) : type;
    const lagrange = LAGRANGE[type]?.find((ours) => CELL_TYPES[ours].corners === corners);
    if (lagrange) return CELL_TYPES[lagrange].code;
    const code = type === PIXEL || type === VOXEL ? type + 1 : type;
    if (CORNERS_OF_CODE[code] === corners) return code;
    if (CORNERS_OF_CODE[code] > 0) {
      const fault = `a ${cellTypeOfCode(code)} has ${CORNERS_OF_CODE[code]} corners, not ${corners}`;
      throw this.fault(fault);
    }
    const fault = `VTK's cell type ${type} with ${corners} nodes is not supported`;
    throw this.fault(fault, 'export linear or quadratic cells');
  }

  private addCorners(from: StoredArray, start: number, end: number): void {
    if (this.indices.length - this.cellStart + end - start > MOST_CORNERS) {
      throw this.fault(`it has over ${MOST_CORNERS} corners`, 'split it');
    }
    for (let at = start; at < end; at++) this.indices.push(from.at(at));
  }

  private addFace(from: StoredArray, start: number, end: number): void {
    if (!(end - start >= 3))
      throw this.fault(`a face of this polyhedron has ${end - start} corners`);
    if (this.indices.length > this.cellStart) this.loopStarts.push(this.indices.length);
    this.addCorners(from, start, end);
  }

  private addPolyhedron(start: number, end: number): void {
    const { connectivity, polyhedra } = this.list;
    if (!polyhedra) {
      this.addFaceStream(connectivity, start, end);
    } else if ('stream' in polyhedra) {
      const streamEnd = polyhedra.ends.at(this.cell);
      this.addFaceStream(polyhedra.stream, this.streamStart, streamEnd);
      this.streamStart = streamEnd;
    } else {
      this.addListedFaces(polyhedra);
    }
    if (this.indices.length === this.cellStart) throw this.fault('this polyhedron has no faces');
  }

  private addFaceStream(stream: StoredArray, start: number, end: number): void {
    let at = start + 1;
    let left = start < end ? stream.at(start) : 0;
    for (; left > 0 && at < end && at + stream.at(at) < end; left--) {
      const faceEnd = at + 1 + stream.at(at);
      this.addFace(stream, at + 1, faceEnd);
      at = faceEnd;
    }
    if (left > 0 || at !== end)
      throw this.fault('the faces of this polyhedron do not fit its size');
  }

  private addListedFaces({ corners, cornerEnds, faces, faceEnds }: FaceTable): void {
    const end = faceEnds.at(this.cell);
    for (let at = this.cell > 0 ? faceEnds.at(this.cell - 1) : 0; at < end; at++) {
      const face = faces.at(at);
      this.addFace(corners, face > 0 ? cornerEnds.at(face - 1) : 0, cornerEnds.at(face));
    }
    this.lookedUpCorners += this.indices.length - this.cellStart;
    if (this.lookedUpCorners > MOST_CORNERS + MOST_FACE_USES * corners.length) {
      throw this.fault(`the polyhedra use each face over ${MOST_FACE_USES} times`);
    }
  }
}

function isEmpty(type: number, corners: number): boolean {
  return type === EMPTY_CELL || (corners === 0 && type !== CELL_TYPES.polyhedron.code);
}
