// What is counted vertex by vertex, and the components, whose members are vertices.
import { NONE, cornerOffsets, type CellBlock } from '@meshpipe/core/internal';
import type { Faces } from './faces.js';
import { ON_BORDER, ON_NON_MANIFOLD_EDGE, type Stars } from './fans.js';
import type { Findings } from './findings.js';
import { Relation, type Partition } from './relation.js';
import type { Standing } from './standing.js';
import { partitionVertices } from './wires.js';

/** Sums of ideal angles are fractions with small denominators, so they are equal or far apart. */
const ANGLE_TOLERANCE = 1e-6;

/** What a vertex is part of. */
export interface Uses {
  /** 1 for a corner of any cell but a collapsed face. */
  readonly isCorner: Uint8Array;
  /** 1 for a corner of a solid or a face. */
  readonly isOnFace: Uint8Array;
  /** 1 for a further node of a second-order cell. */
  readonly isNode: Uint8Array;
  readonly wireCounts: Uint32Array;
}

export function countWiresAt(wires: Uint32Array, vertexCount: number): Uint32Array {
  const counts = new Uint32Array(vertexCount);
  for (let at = 0; at < wires.length; at++) counts[wires[at]]++;
  return counts;
}

function uniteFaces({ count, sides, edges }: Faces, components: Relation): void {
  const { starts, origins } = sides;
  const { edgeOf } = edges;
  for (let face = 0; face < count; face++) {
    let first = NONE;
    for (let side = starts[face], end = starts[face + 1]; side < end; side++) {
      if (edgeOf[side] === NONE) continue;
      if (first === NONE) first = origins[side];
      else components.unite(first, origins[side]);
    }
  }
}

function uniteCorners(indices: Uint32Array, offsets: Uint32Array, components: Relation): void {
  for (let cell = 1; cell < offsets.length; cell++) {
    const first = indices[offsets[cell - 1]];
    for (let at = offsets[cell - 1] + 1; at < offsets[cell]; at++)
      components.unite(first, indices[at]);
  }
}

/** @param others The cells that are no faces. */
export function findComponents(
  faces: Faces,
  others: readonly CellBlock[],
  { isCorner }: Uses,
  standing: Standing,
): Partition {
  const components = new Relation(isCorner.length);
  uniteFaces(faces, components);
  for (const block of others) uniteCorners(block.indices, cornerOffsets(block), components);
  return partitionVertices(components, isCorner, standing);
}

function countOnSurface(stars: Stars, vertex: number, findings: Findings): void {
  const { counts } = findings;
  const flags = stars.flags[vertex];
  counts.surfaceVertices++;
  counts.fans += stars.fans[vertex];
  findings.greatestValence = Math.max(findings.greatestValence, stars.valences[vertex]);
  const misfit = Math.abs(stars.idealAngles[vertex] - (flags & ON_BORDER ? 1 : 2));
  const isManifold = stars.fans[vertex] === 1 && !(flags & ON_NON_MANIFOLD_EDGE);
  if (isManifold && misfit < ANGLE_TOLERANCE) counts.regularVertices++;
}

export function surveyVertices(
  stars: Stars,
  uses: Uses,
  standing: Standing,
  findings: Findings,
): void {
  const { counts } = findings;
  for (let vertex = 0; vertex < stars.fans.length; vertex++) {
    if (!standing.isDue(vertex)) continue;
    if (!uses.isCorner[vertex]) {
      if (!uses.isNode[vertex]) findings.noteVertex('unusedVertex', vertex);
      continue;
    }
    const wires = uses.wireCounts[vertex];
    const isOnFace = uses.isOnFace[vertex] === 1;
    const isPinch = stars.fans[vertex] > 1 || wires > (isOnFace ? 0 : 2);
    counts.vertices++;
    if (!isOnFace && wires === 0) counts.lonePoints++;
    if (isPinch) findings.noteVertex('nonManifoldVertex', vertex);
    if (isPinch || stars.flags[vertex] & ON_NON_MANIFOLD_EDGE) {
      counts.singularVertices++;
      counts.singularFans += stars.fans[vertex];
    }
    if (stars.fans[vertex] > 0) countOnSurface(stars, vertex, findings);
  }
}
