import {
  CELL_TYPES,
  MeshpipeError,
  dimensionOf,
  findBlock,
  setFlags,
  type Mesh,
  type Positions,
} from '@meshpipe/core/internal';
import { orient2d, orient3d } from '@meshpipe/geometry/internal';
import { Incidence } from './tables/incidence.js';
import { meshFunctionOf } from './tables/mesh-function.js';
import type { Relation } from './tables/relation.js';

export interface SmoothInteriorOptions {
  /** Default: 1. */
  readonly iterations?: number;
}

/** 1 for each vertex of a marked cell, or of a facet that is not between two cells of one label. */
function fixedVertices(incidence: Incidence): Uint8Array {
  const { mesh, dimension } = incidence;
  const isFixed = new Uint8Array(incidence.count(0));
  for (const { type, indices } of mesh.cells) {
    if (dimensionOf(type) < dimension) setFlags(isFixed, indices);
  }
  const labels = meshFunctionOf(incidence, dimension).values;
  const { offsets, indices: cells } = incidence.relation(dimension - 1, dimension);
  for (let facet = 0; facet + 1 < offsets.length; facet++) {
    const at = offsets[facet];
    if (offsets[facet + 1] - at === 2 && labels[cells[at]] === labels[cells[at + 1]]) continue;
    if (dimension === 1) isFixed[facet] = 1;
    else setFlags(isFixed, incidence.incident(dimension - 1, facet, 0));
  }
  return isFixed;
}

function averaged(from: Positions, { offsets, indices }: Relation, isFixed: Uint8Array): Positions {
  const to = from.slice();
  for (let vertex = 0; vertex < isFixed.length; vertex++) {
    const count = offsets[vertex + 1] - offsets[vertex];
    if (isFixed[vertex] || count === 0) continue;
    for (let axis = 0; axis < 3; axis++) {
      // As differences, so that a plane along the axes stays exactly flat.
      const own = from[3 * vertex + axis];
      let sum = 0;
      for (let at = offsets[vertex]; at < offsets[vertex + 1]; at++) {
        sum += from[3 * indices[at] + axis] - own;
      }
      to[3 * vertex + axis] = own + sum / count;
    }
  }
  return to;
}

function tetraSign(p: Positions, indices: Uint32Array, at: number): number {
  const a = 3 * indices[at];
  const b = 3 * indices[at + 1];
  const c = 3 * indices[at + 2];
  const d = 3 * indices[at + 3];
  // prettier-ignore
  return Math.sign(orient3d(
    p[a], p[a + 1], p[a + 2], p[b], p[b + 1], p[b + 2],
    p[c], p[c + 1], p[c + 2], p[d], p[d + 1], p[d + 2],
  ));
}

function normalAlong(axis: number, p: Positions, indices: Uint32Array, at: number): number {
  const a = 3 * indices[at];
  const b = 3 * indices[at + 1];
  const c = 3 * indices[at + 2];
  const u = (axis + 1) % 3;
  const v = (axis + 2) % 3;
  return orient2d(p[a + u], p[a + v], p[b + u], p[b + v], p[c + u], p[c + v]);
}

function turnsTetra(from: Positions, to: Positions, indices: Uint32Array, at: number): boolean {
  const before = tetraSign(from, indices, at);
  return before !== 0 && before !== tetraSign(to, indices, at);
}

function turnsTriangle(from: Positions, to: Positions, indices: Uint32Array, at: number): boolean {
  let agreement = 0;
  let size = 0;
  for (let axis = 0; axis < 3; axis++) {
    const before = normalAlong(axis, from, indices, at);
    agreement += before * normalAlong(axis, to, indices, at);
    size += Math.abs(before);
  }
  return size > 0 && agreement <= 0;
}

/** Puts back the vertices of each simplex that the step turns over, until there is none. */
function undoInversions({ mesh, dimension }: Incidence, from: Positions, to: Positions): void {
  const block = dimension > 1 && findBlock(mesh, dimension === 3 ? 'tetra' : 'triangle');
  if (!block) return;
  const { indices } = block;
  const turns = dimension === 3 ? turnsTetra : turnsTriangle;
  const isUndone = new Uint8Array(from.length / 3);
  for (let hasGrown = true; hasGrown;) {
    hasGrown = false;
    for (let at = 0; at < indices.length; at += dimension + 1) {
      if (!turns(from, to, indices, at)) continue;
      for (let k = 0; k <= dimension; k++) {
        hasGrown ||= !isUndone[indices[at + k]];
        isUndone[indices[at + k]] = 1;
      }
    }
    // After the pass, so that the order of the cells does not matter.
    for (let i = 0; i < to.length; i++) if (isUndone[Math.floor(i / 3)]) to[i] = from[i];
  }
}

/**
 * Moves each inner vertex to the mean of its edge neighbours, all at once. The boundary, borders
 * between labels and marked cells stay, and no triangle or tetrahedron is turned over.
 */
export function smoothInterior(mesh: Mesh, { iterations = 1 }: SmoothInteriorOptions = {}): Mesh {
  if (!Number.isInteger(iterations) || iterations < 0) {
    throw new MeshpipeError('usage', `iterations must be a whole number, not ${iterations}`);
  }
  const curved = mesh.cells.find(({ type }) => CELL_TYPES[type].linear !== type);
  if (curved) {
    throw new MeshpipeError('input', `${curved.type} cells cannot be smoothed; use linear ones`);
  }
  const incidence = new Incidence(mesh);
  if (incidence.dimension === 0) return mesh;
  const isFixed = fixedVertices(incidence);
  const neighbors = incidence.edgeNeighbors();
  let { positions } = mesh;
  for (let step = 0; step < iterations; step++) {
    const moved = averaged(positions, neighbors, isFixed);
    undoInversions(incidence, positions, moved);
    positions = moved;
  }
  return { ...mesh, positions };
}
