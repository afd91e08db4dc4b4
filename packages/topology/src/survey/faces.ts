import {
  CELL_TYPES,
  Growable,
  NONE,
  concatArrays,
  countVertices,
  createBlock,
  createMesh,
  dimensionOf,
  fixedCorners,
  gatherRows,
  numberCells,
  type CellBlock,
  type Mesh,
} from '@meshpipe/core/internal';
import { facesOfSolids } from '@meshpipe/geometry/internal';
import { keysOf, numberRows } from '@meshpipe/incidence/internal/kernels';
import { edgesOf, type Edges } from '../edges.js';
import { sidesOf, type Sides } from '../sides.js';

/** A facet's name is its solid's number plus its place times this. */
const PLACE_STEP = 2 ** -16;

/** Some faces, and how they meet. */
export interface Faces {
  readonly count: number;
  /** The faces, block after block. Each has `cellNumbers`. */
  readonly blocks: readonly CellBlock[];
  /** What every piece calls each face. */
  readonly names: Float64Array;
  readonly sides: Sides;
  readonly edges: Edges;
}

function linearForm(block: CellBlock): CellBlock {
  const { linear } = CELL_TYPES[block.type];
  if (linear === block.type) return block;
  const [from, to] = [fixedCorners(block), CELL_TYPES[linear].corners];
  return { ...block, type: linear, indices: block.indices.filter((_, at) => at % from < to) };
}

/** The blocks without attributes or second-order nodes, and with numbers. */
export function plainBlocks(mesh: Mesh): CellBlock[] {
  const { cells } = mesh.cells.every(({ cellNumbers }) => cellNumbers) ? mesh : numberCells(mesh);
  return cells.map((block) => ({
    ...linearForm(block),
    cellAttributes: [],
    cornerAttributes: [],
  }));
}

export function blocksOfDimension(blocks: readonly CellBlock[], dimension: number): CellBlock[] {
  return blocks.filter(({ type }) => dimensionOf(type) === dimension);
}

export function numbersOf(blocks: readonly CellBlock[]): Float64Array {
  const numbers = blocks.flatMap(({ cellNumbers }) => cellNumbers ?? []);
  return numbers.length > 0 ? concatArrays(numbers) : new Float64Array(0);
}

export function facesOf(mesh: Mesh, blocks: readonly CellBlock[]): Faces {
  const sides = sidesOf(createMesh(mesh.positions, blocks));
  const edges = edgesOf(sides, countVertices(mesh));
  return { count: sides.starts.length - 1, blocks, names: numbersOf(blocks), sides, edges };
}

/** Every face of every solid as a polygon, and the solid that each one bounds. */
export function facetsOf(solids: CellBlock): { block: CellBlock; solidOf: Uint32Array } {
  const { corners, offsets, sources } = facesOfSolids(solids);
  const cellNumbers = gatherRows(numbersOf([solids]), 1, sources);
  for (let facet = 1; facet < sources.length; facet++) {
    if (sources[facet] === sources[facet - 1])
      cellNumbers[facet] = cellNumbers[facet - 1] + PLACE_STEP;
  }
  const block = createBlock('polygon', gatherRows(solids.indices, 1, corners), offsets);
  return { block: { ...block, cellNumbers }, solidOf: sources };
}

/** The first side of a face that has an edge. NONE if the face is collapsed. */
export function firstProperSide({ sides, edges }: Faces, face: number): number {
  for (let side = sides.starts[face]; side < sides.starts[face + 1]; side++) {
    if (edges.edgeOf[side] !== NONE) return side;
  }
  return NONE;
}

/** 0 if a side runs from its edge's first end to the second, and else 1. */
export function directionOf({ origins, targets }: Sides, side: number): number {
  return origins[side] < targets[side] ? 0 : 1;
}

/** For each of the `chosen` faces, the one of least name among those with the same edges. */
export function findOriginals({ sides, edges, names }: Faces, chosen: Uint32Array): Uint32Array {
  const offsets = new Uint32Array(chosen.length + 1);
  const indices = new Growable(new Uint32Array(3 * chosen.length));
  for (let i = 0; i < chosen.length; i++) {
    for (let side = sides.starts[chosen[i]]; side < sides.starts[chosen[i] + 1]; side++) {
      if (edges.edgeOf[side] !== NONE) indices.push(edges.edgeOf[side]);
    }
    offsets[i + 1] = indices.length;
  }
  const { numbers, firsts } = numberRows(keysOf({ offsets, indices: indices.view() }));
  const originals = gatherRows(chosen, 1, firsts);
  for (let i = 0; i < chosen.length; i++) {
    if (names[chosen[i]] < names[originals[numbers[i]]]) originals[numbers[i]] = chosen[i];
  }
  return gatherRows(originals, 1, numbers);
}

/** How many rings a face has beside its outer one. */
export function countInnerRings({ sides: { starts, next } }: Faces, face: number): number {
  let rings = 0;
  for (let side = starts[face]; side < starts[face + 1] - 1; side++)
    if (next[side] <= side) rings++;
  return rings;
}
