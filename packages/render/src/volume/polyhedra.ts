// A skin does not know which cell a face came from. So polyhedra are marked before it is taken,
// with attributes that their faces inherit.
import {
  NONE,
  blockLength,
  cornerOffsets,
  countVertices,
  findAttribute,
  hash32,
  nextCorners,
  scratchAttribute,
  scratchName,
  type CellBlock,
  type Mesh,
  type Positions,
  type TypedArray,
} from '@meshpipe/core/internal';
import { facesOfSolids } from '@meshpipe/geometry/internal';
import { tintColor } from '../palette.js';

const TINT = 'tint';
const FLAT_EDGE = 'flatEdge';
/** Faces whose normals differ by less than a quarter of a degree are one side of their cell. */
const FLAT_COSINE = 1 - 1e-5;

/** The colour of each face that is from a polyhedron, and 0 for the rest. */
export function tintsOf(block: CellBlock): TypedArray | undefined {
  return findAttribute(block.cellAttributes, scratchName(TINT))?.values;
}

/** 1 for each corner whose edge to the next lies within a flat side of a polyhedron. */
export function flatEdgesOf(block: CellBlock): TypedArray | undefined {
  return findAttribute(block.cornerAttributes, scratchName(FLAT_EDGE))?.values;
}

/** By the bits of its corners, in any order: those are the same in any chunk. */
function tintCells(block: CellBlock, positions: Positions): Uint32Array {
  const offsets = cornerOffsets(block);
  const words = new Uint32Array(Float64Array.from(positions).buffer);
  const hashes = new Uint32Array(positions.length / 3);
  for (let at = 0; at < words.length; at++) {
    const vertex = Math.floor(at / 6);
    hashes[vertex] = hash32(hashes[vertex] + words[at] + 1);
  }
  const tints = new Uint32Array(blockLength(block));
  for (let cell = 0; cell < tints.length; cell++) {
    let sum = 0;
    for (let at = offsets[cell]; at < offsets[cell + 1]; at++) sum += hashes[block.indices[at]];
    tints[cell] = tintColor(hash32(sum));
  }
  return tints;
}

/** The unit normal of its face, for each corner. */
function cornerNormals(block: CellBlock, positions: Positions, next: Uint32Array): Float32Array {
  const { indices } = block;
  const { offsets } = facesOfSolids(block);
  const normals = new Float32Array(3 * indices.length);
  const sum = new Float64Array(3);
  for (let face = 0; face + 1 < offsets.length; face++) {
    const origin = 3 * indices[offsets[face]];
    sum[0] = sum[1] = sum[2] = 0;
    for (let corner = offsets[face]; corner < offsets[face + 1]; corner++) {
      const from = 3 * indices[corner];
      const to = 3 * indices[next[corner]];
      for (let i = 0; i < 3; i++) {
        const j = (i + 1) % 3;
        const k = (i + 2) % 3;
        const height = positions[from + k] + positions[to + k] - 2 * positions[origin + k];
        sum[i] += (positions[from + j] - positions[to + j]) * height;
      }
    }
    const length = Math.sqrt(sum[0] ** 2 + sum[1] ** 2 + sum[2] ** 2);
    for (let at = 3 * offsets[face]; at < 3 * offsets[face + 1]; at++) {
      normals[at] = sum[at % 3] / length;
    }
  }
  return normals;
}

function findFlatEdges(block: CellBlock, mesh: Mesh): Uint8Array {
  const { indices } = block;
  const offsets = cornerOffsets(block);
  const next = nextCorners(block);
  const normals = cornerNormals(block, mesh.positions, next);
  const isFlat = new Uint8Array(indices.length);
  // The corners at each vertex so far, as linked lists, latest first.
  const latest = new Int32Array(countVertices(mesh)).fill(NONE);
  const before = new Int32Array(indices.length);
  for (let cell = 0; cell + 1 < offsets.length; cell++) {
    for (let corner = offsets[cell]; corner < offsets[cell + 1]; corner++) {
      const vertex = indices[corner];
      for (let twin = latest[indices[next[corner]]]; twin >= offsets[cell]; twin = before[twin]) {
        if (indices[next[twin]] !== vertex) continue;
        let cosine = 0;
        for (let i = 0; i < 3; i++) cosine += normals[3 * corner + i] * normals[3 * twin + i];
        if (cosine > FLAT_COSINE) isFlat[corner] = isFlat[twin] = 1;
      }
      before[corner] = latest[vertex];
      latest[vertex] = corner;
    }
  }
  return isFlat;
}

/** Gives each polyhedron a tint and, for a wireframe, flags the edges that are not to be drawn. */
export function markPolyhedra(mesh: Mesh, wireframe: boolean): Mesh {
  const cells = mesh.cells.map((block) => {
    if (block.type !== 'polyhedron') return block;
    const tints = scratchAttribute(TINT, 1, tintCells(block, mesh.positions));
    const flags = wireframe ? [scratchAttribute(FLAT_EDGE, 1, findFlatEdges(block, mesh))] : [];
    return {
      ...block,
      cellAttributes: [...block.cellAttributes, tints],
      cornerAttributes: [...block.cornerAttributes, ...flags],
    };
  });
  return { ...mesh, cells };
}
