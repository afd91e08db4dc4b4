// What the operations count. Given `owned`, a part of a mesh counts only its share.
import { blockLength, type Mesh } from '@meshpipe/core/internal';
import { isFaceBlock } from './faces.js';

/** 1 for each cell, block after block, and for each vertex that is to be counted. */
export interface Owned {
  readonly cells: Uint8Array;
  readonly vertices: Uint8Array;
}

export interface Reported<Report> {
  readonly mesh: Mesh;
  readonly report: Report;
}

/** How many `values` are `wanted`, of those that are owned. */
export function countOwned(values: Uint8Array, wanted: number, isOwned?: Uint8Array): number {
  let count = 0;
  for (let i = 0; i < values.length; i++) {
    if (values[i] === wanted && isOwned?.[i] !== 0) count++;
  }
  return count;
}

/** @param areas Of each face. */
export function countDegenerate(mesh: Mesh, areas: Float64Array, owned?: Owned): number {
  let count = 0;
  let face = 0;
  let cell = 0;
  for (const block of mesh.cells) {
    const end = cell + blockLength(block);
    if (!isFaceBlock(block)) cell = end;
    for (; cell < end; cell++) if (areas[face++] === 0 && owned?.cells[cell] !== 0) count++;
  }
  return count;
}
