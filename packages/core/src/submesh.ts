import { NONE, indicesWhere, setFlags, shiftIndices } from './arrays.js';
import { CELL_TYPE_NAMES } from './cell-types.js';
import { concatCells, selectCells } from './cells.js';
import { blockLength, countVertices, type CellBlock, type Mesh } from './mesh.js';
import { gatherRows } from './rows.js';
import { concatVertices, selectVertices } from './vertices.js';

/** A part of a mesh, and for each of its vertices the vertex of the whole that it came from. */
export interface Submesh {
  readonly mesh: Mesh;
  readonly sources: Uint32Array;
}

const NO_VERTICES = new Uint32Array(0);

/** Cuts parts out of one mesh, each in time proportional to its own size. */
export class MeshCutter {
  private readonly mesh: Mesh;
  /** NONE between calls. */
  private readonly localOf: Int32Array;
  private readonly sources: Uint32Array;

  constructor(mesh: Mesh) {
    this.mesh = mesh;
    this.localOf = new Int32Array(countVertices(mesh)).fill(NONE);
    this.sources = new Uint32Array(countVertices(mesh));
  }

  /**
   * Vertices come in order of first use.
   * @param chosen For each block, the cells to take.
   * @param extraVertices Taken whether a chosen cell uses them or not.
   */
  cut(chosen: readonly Uint32Array[], extraVertices: Uint32Array = NO_VERTICES): Submesh {
    const blocks = this.mesh.cells.map((block, i) => selectCells(block, chosen[i]));
    return this.adopt(blocks, extraVertices);
  }

  /** Like `cut`, for any blocks over the mesh's vertices. It overwrites their indices. */
  adopt(blocks: readonly CellBlock[], extraVertices: Uint32Array = NO_VERTICES): Submesh {
    const cells = blocks.filter((block) => blockLength(block) > 0);
    let count = 0;
    for (const block of cells) count = this.localize(block.indices, count);
    count = this.localize(extraVertices.slice(), count);
    const sources = this.sources.slice(0, count);
    this.forget(sources);
    return { mesh: { ...this.mesh, ...selectVertices(this.mesh, sources), cells }, sources };
  }

  private forget(sources: Uint32Array): void {
    const { localOf } = this;
    for (let i = 0; i < sources.length; i++) localOf[sources[i]] = NONE;
  }

  /** Rewrites `indices` in place and returns the new number of local vertices. */
  private localize(indices: Uint32Array, known: number): number {
    const { localOf, sources } = this;
    let count = known;
    for (let i = 0; i < indices.length; i++) {
      const vertex = indices[i];
      let local = localOf[vertex];
      if (local === NONE) {
        local = localOf[vertex] = count++;
        sources[local] = vertex;
      }
      indices[i] = local;
    }
    return count;
  }
}

/** 1 for each vertex that some cell uses. */
export function usedVertexFlags(mesh: Mesh): Uint8Array {
  const used = new Uint8Array(countVertices(mesh));
  for (const { indices } of mesh.cells) setFlags(used, indices);
  return used;
}

export function unusedVertices(mesh: Mesh): Uint32Array {
  return indicesWhere(usedVertexFlags(mesh), 0);
}

/** The block with each vertex `v` replaced by `renamed[v]`. */
export function renameVertices(block: CellBlock, renamed: Uint32Array): CellBlock {
  return { ...block, indices: gatherRows(renamed, 1, block.indices) };
}

/** For each of `length` indices, its place in `sources`, or 0 if it has none. */
export function invertOrder(sources: Uint32Array, length = sources.length): Uint32Array {
  const renamed = new Uint32Array(length);
  for (let i = 0; i < sources.length; i++) renamed[sources[i]] = i;
  return renamed;
}

/** Keeps the vertices flagged in `kept`, in their order. Every vertex in use must be flagged. */
export function keepVertices(mesh: Mesh, kept: Uint8Array): Submesh {
  const sources = indicesWhere(kept);
  const renamed = invertOrder(sources, kept.length);
  const cells = mesh.cells.map((block) => renameVertices(block, renamed));
  return { mesh: { ...mesh, ...selectVertices(mesh, sources), cells }, sources };
}

/** Joins blocks over the same vertices into one block for each type, in the order of the codes. */
export function joinBlocks(blocks: readonly CellBlock[]): CellBlock[] {
  const filled = blocks.filter((block) => blockLength(block) > 0);
  return CELL_TYPE_NAMES.map((type) => filled.filter((block) => block.type === type))
    .filter((sameType) => sameType.length > 0)
    .map(concatCells);
}

/** The meshes side by side, sharing no vertex. The metadata is the first one's. */
export function concatMeshes(meshes: readonly Mesh[]): Mesh {
  const blocks: CellBlock[] = [];
  let base = 0;
  for (const mesh of meshes) {
    for (const block of mesh.cells) {
      blocks.push({ ...block, indices: shiftIndices(block.indices, base) });
    }
    base += countVertices(mesh);
  }
  return { ...concatVertices(meshes), cells: joinBlocks(blocks), metadata: meshes[0]?.metadata };
}
