// In a hex-dominant mesh, the quad of one solid often meets two triangles of others. Faces pair by
// their vertices, so all three come out as skin. Here they become one interface, or go.
import {
  NONE,
  countVertices,
  findAttribute,
  findBlock,
  groupIndices,
  indicesWhere,
  joinBlocks,
  keepVertices,
  selectCells,
  usedVertexFlags,
  type CellBlock,
  type Groups,
  type Mesh,
  type Submesh,
} from '@meshpipe/core/internal';
import { MATERIALS } from './options.js';
import { next, previous, triangleOf } from './survey/triangles.js';

const [BACK, FRONT] = MATERIALS;

class TriangleFinder {
  private readonly indices: Uint32Array;
  private readonly cornersAt: Groups;

  constructor({ indices }: CellBlock, vertexCount: number) {
    this.indices = indices;
    this.cornersAt = groupIndices(indices, vertexCount);
  }

  /** The triangle that runs a, b, c, or NONE. */
  find(a: number, b: number, c: number): number {
    const { starts, members } = this.cornersAt;
    for (let at = starts[a]; at < starts[a + 1]; at++) {
      const corner = members[at];
      if (this.indices[next(corner)] === b && this.indices[previous(corner)] === c) {
        return triangleOf(corner);
      }
    }
    return NONE;
  }
}

/** For each triangle, the quad that it and one other lie against, or NONE. */
function findFacingQuads(triangles: CellBlock, { indices }: CellBlock, vertexCount: number) {
  const finder = new TriangleFinder(triangles, vertexCount);
  const quadOf = new Int32Array(triangles.indices.length / 3).fill(NONE);
  for (let quad = 0; 4 * quad < indices.length; quad++) {
    for (let diagonal = 0; diagonal < 2; diagonal++) {
      const at = 4 * quad + diagonal;
      const last = indices[diagonal === 0 ? at + 3 : at - 1];
      const one = finder.find(indices[at + 2], indices[at + 1], indices[at]);
      const other = finder.find(indices[at], last, indices[at + 2]);
      if (one !== NONE && other !== NONE) quadOf[one] = quadOf[other] = quad;
    }
  }
  return quadOf;
}

/**
 * Drops each quad of a skin that two triangles lie against. They go too, unless their material
 * differs from its own. One ring of ghosts is enough, since the three share a diagonal.
 * @returns undefined if there is none.
 */
export function pairSplitQuads(skin: Mesh): Submesh | undefined {
  const [triangles, quads] = [findBlock(skin, 'triangle'), findBlock(skin, 'quad')];
  if (!triangles || !quads) return undefined;
  const quadOf = findFacingQuads(triangles, quads, countVertices(skin));
  if (quadOf.every((quad) => quad === NONE)) return undefined;

  const ofQuads = findAttribute(quads.cellAttributes, BACK)?.values;
  const fronts = findAttribute(triangles.cellAttributes, FRONT)?.values.slice();
  const isQuadDropped = new Uint8Array(quads.indices.length / 4);
  const isDropped = new Uint8Array(quadOf.length);
  for (let triangle = 0; triangle < quadOf.length; triangle++) {
    const quad = quadOf[triangle];
    if (quad === NONE) continue;
    isQuadDropped[quad] = 1;
    // On the skin, the material in front repeats that behind.
    if (fronts && ofQuads && fronts[triangle] !== ofQuads[quad]) fronts[triangle] = ofQuads[quad];
    else isDropped[triangle] = 1;
  }
  const cellAttributes = triangles.cellAttributes.map((one) =>
    fronts && one.name === FRONT ? { ...one, values: fronts } : one,
  );
  const cells = joinBlocks([
    selectCells({ ...triangles, cellAttributes }, indicesWhere(isDropped, 0)),
    selectCells(quads, indicesWhere(isQuadDropped, 0)),
    ...skin.cells.filter((block) => block !== triangles && block !== quads),
  ]);
  const paired = { ...skin, cells };
  return keepVertices(paired, usedVertexFlags(paired));
}
