// The cells of a mesh are counted block after block here, as in elements.ts.
import {
  MeshCutter,
  blockLength,
  concatArrays,
  cornerOffsets,
  countCells,
  countVertices,
  gatherRows,
  groupIndices,
  indicesWhere,
  type Groups,
  type Mesh,
  type Submesh,
} from '@meshpipe/core/internal';

/** The corners of every cell, and the cells at every vertex. */
export interface Stars {
  readonly corners: Groups;
  /** A cell that has a vertex twice is listed twice. */
  readonly cells: Groups;
}

export function starsOf(mesh: Mesh): Stars {
  const members = concatArrays([new Uint32Array(0), ...mesh.cells.map(({ indices }) => indices)]);
  const starts = new Uint32Array(countCells(mesh) + 1);
  const cellOfCorner = new Uint32Array(members.length);
  let cell = 0;
  for (const block of mesh.cells) {
    const offsets = cornerOffsets(block);
    const base = starts[cell];
    for (let i = 1; i < offsets.length; i++, cell++) {
      starts[cell + 1] = base + offsets[i];
      for (let at = starts[cell]; at < starts[cell + 1]; at++) cellOfCorner[at] = cell;
    }
  }
  const atVertex = groupIndices(members, countVertices(mesh));
  return {
    corners: { starts, members },
    cells: { starts: atVertex.starts, members: gatherRows(cellOfCorner, 1, atVertex.members) },
  };
}

/** Flags the members of the listed groups, and lists those that had no flag. */
export function flagMembers(groups: Groups, listed: Uint32Array, flags: Uint8Array): Uint32Array {
  const { starts, members } = groups;
  let most = 0;
  for (let i = 0; i < listed.length; i++) most += starts[listed[i] + 1] - starts[listed[i]];
  const added = new Uint32Array(Math.min(most, flags.length));
  let count = 0;
  for (let i = 0; i < listed.length; i++) {
    for (let at = starts[listed[i]]; at < starts[listed[i] + 1]; at++) {
      if (flags[members[at]]) continue;
      flags[members[at]] = 1;
      added[count++] = members[at];
    }
  }
  return added.subarray(0, count);
}

/** 1 for each cell within `rings` rings of a flagged vertex. Ring 1 is the cells at the vertex. */
export function cellsNear(stars: Stars, vertexFlags: Uint8Array, rings: number): Uint8Array {
  const isNear = new Uint8Array(stars.corners.starts.length - 1);
  const isReached = vertexFlags.slice();
  let front = indicesWhere(vertexFlags);
  for (let ring = 0; ring < rings && front.length > 0; ring++) {
    front = flagMembers(stars.corners, flagMembers(stars.cells, front, isNear), isReached);
  }
  return isNear;
}

/** One value for each cell, as a view for each block. */
export function splitByBlock(mesh: Mesh, values: Uint8Array): Uint8Array[] {
  let end = 0;
  return mesh.cells.map((block) => values.subarray(end, (end += blockLength(block))));
}

/** The flagged cells, in their order, with their vertices and `extraVertices`. */
export function keepCells(mesh: Mesh, cellFlags: Uint8Array, extraVertices?: Uint32Array): Submesh {
  const chosen = splitByBlock(mesh, cellFlags).map((flags) => indicesWhere(flags));
  return new MeshCutter(mesh).cut(chosen, extraVertices);
}
