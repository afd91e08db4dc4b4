import {
  blockLength,
  concatArrays,
  joinBlocks,
  type CellBlock,
  type Mesh,
} from '@meshpipe/core/internal';

/** New cells, and the cell of the input that each comes from, counted block after block. */
export interface Children {
  readonly block: CellBlock;
  readonly parents: Uint32Array;
}

/** One level. The old vertices come first, then the middles of edges, then the centres of faces. */
export interface Split {
  readonly mesh: Mesh;
  readonly cellSources: Uint32Array;
  /** Two old vertices for each middle. */
  readonly ends: Uint32Array;
  /** The `VertexKind` of each old vertex. */
  readonly kinds: Uint8Array;
}

export function joinChildren(all: readonly Children[]): {
  cells: CellBlock[];
  cellSources: Uint32Array;
} {
  const cells = joinBlocks(all.map(({ block }) => block));
  const parents = cells.flatMap(({ type }) =>
    all.filter(({ block }) => block.type === type).map((children) => children.parents),
  );
  return { cells, cellSources: concatArrays([new Uint32Array(0), ...parents]) };
}

/** The number of the first cell of each block. */
export function firstCells(blocks: readonly CellBlock[]): number[] {
  let end = 0;
  return blocks.map((block) => (end += blockLength(block)) - blockLength(block));
}
