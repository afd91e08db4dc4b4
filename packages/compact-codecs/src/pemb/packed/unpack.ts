// From a packed PEMB back to indexed cells.
import {
  CELL_TYPES,
  Growable,
  NONE,
  narrowType,
  splitByType,
  type CellBatch,
  type Mesh,
} from '@meshpipe/core/internal';
import { looseMeshOf, readAttributes } from '@meshpipe/stream/internal';
import { BLOCK_FACES, codeOfFace } from './schema.js';
import { brokenEmbedding, type StoredPemb } from './stored-pemb.js';

/** The faces in a part of a selection. */
const PART_FACES = 16_384;

export interface Unpacked {
  readonly cells: CellBatch & { readonly indices: Uint32Array };
  /** The row of each corner's attributes, which in a face is the halfedge that it starts. */
  readonly rows: Uint32Array;
}

interface Corners {
  readonly vertices: Growable<Uint32Array>;
  readonly rows: Growable<Uint32Array>;
}

/** @returns The code of its type. */
function addFace(stored: StoredPemb, face: number, { vertices, rows }: Corners): number {
  const { pemb } = stored;
  const first = stored.firstSide(face);
  let [h, count] = [first, 0];
  do {
    if (++count > pemb.halfedgeSlots) throw brokenEmbedding();
    vertices.push(stored.vertexOf(h));
    rows.push(h);
    h = pemb.next(h);
  } while (h !== first);
  if (count < 3) throw brokenEmbedding();
  return codeOfFace(count, stored.fields.cells);
}

function addLooseCell(stored: StoredPemb, index: number, { vertices, rows }: Corners): number {
  for (let end = 2 * index; end < 2 * index + 2; end++) {
    const vertex = stored.vertexOfEnd(end);
    if (vertex === NONE) return CELL_TYPES.vertex.code;
    vertices.push(vertex);
    rows.push(stored.pemb.halfedgeSlots + end);
  }
  return CELL_TYPES.line.code;
}

/** The cells with these numbers, over the file's vertices. */
export function unpackCells(stored: StoredPemb, numbers: Uint32Array): Unpacked {
  const [vertices, rows] = [0, 1].map(() => new Growable(new Uint32Array(3 * numbers.length)));
  const corners = { vertices, rows };
  const offsets = new Uint32Array(numbers.length + 1);
  const typeCodes = new Uint8Array(numbers.length);
  const { faceSlots } = stored.pemb;
  for (let i = 0; i < numbers.length; i++) {
    const place = stored.cells.placeOf(numbers[i]);
    typeCodes[i] =
      place < faceSlots
        ? addFace(stored, place, corners)
        : addLooseCell(stored, place - faceSlots, corners);
    offsets[i + 1] = vertices.length;
  }
  const { cell, corner } = stored.values.attributes;
  const cells = narrowType<Unpacked['cells']>({
    type: 'mixed',
    typeCodes,
    offsets,
    indices: vertices.view(),
    cellAttributes: readAttributes(cell, (section) => section.gather(numbers)),
    cornerAttributes: readAttributes(corner, (section) => section.gather(rows.view())),
  });
  return { cells, rows: rows.view() };
}

/** The faces of the blocks whose heights pass, in parts that each have their own vertices. */
export function* facesAtHeights(
  stored: StoredPemb,
  test: (low: number, high: number) => boolean,
): Generator<Mesh> {
  const { heights, pemb, cells } = stored;
  const numbers = new Growable(new Uint32Array(PART_FACES));
  for (let block = 0; block < heights.rows; block++) {
    if (test(heights.get(2 * block), heights.get(2 * block + 1))) {
      const end = Math.min(pemb.faceSlots, (block + 1) * BLOCK_FACES);
      for (let face = block * BLOCK_FACES; face < end; face++) numbers.push(cells.numberAt(face));
    }
    if (numbers.length < (block + 1 < heights.rows ? PART_FACES : 1)) continue;
    yield looseMeshOf(stored.values, splitByType(unpackCells(stored, numbers.view()).cells));
    numbers.length = 0;
  }
}
