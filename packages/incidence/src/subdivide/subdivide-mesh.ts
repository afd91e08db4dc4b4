import {
  CELL_TYPES,
  MeshpipeError,
  blockLength,
  concatArrays,
  concatVertices,
  countVertices,
  gatherAttributes,
  gatherRows,
  range,
  type CellBlock,
  type Mesh,
  type Positions,
  type Vertices,
} from '@meshpipe/core/internal';
import { blendEnds, midpointsOf } from '../midpoints.js';
import { soundMesh } from '../solids/sound-mesh.js';
import { localEntities } from '../tables/local-entities.js';
import { keysOf, numberRows } from '../tables/rows.js';
import { SPLITS, bestTetraSplit } from './children.js';

export interface SubdivideOptions {
  /** How often every edge is halved. Default: 1. */
  readonly levels?: number;
}

const MOST_LEVELS = 40;
/** Corners are counted in 32 bits. */
export const MOST_CELLS_IN_MEMORY = 2 ** 29;
/** More than a disk holds. */
export const MOST_CELLS = 2 ** 40;

export function resolveLevels({ levels = 1 }: SubdivideOptions): number {
  if (Number.isInteger(levels) && levels >= 0 && levels <= MOST_LEVELS) return levels;
  const fault = `--levels must be a whole number from 0 to ${MOST_LEVELS}, not ${levels}`;
  throw new MeshpipeError('usage', fault);
}

/** The cells after some levels. It refuses those that cannot be split. */
export function countDescendants(mesh: Mesh, levels: number): number {
  let count = 0;
  for (const block of mesh.cells) {
    if (!SPLITS[block.type] && blockLength(block) > 0) {
      const fault = `it has ${block.type} cells, and only lines, triangles and tetrahedra are split`;
      throw new MeshpipeError('input', `${fault}; cut them into those first`);
    }
    count += blockLength(block) * 2 ** (CELL_TYPES[block.type].dimension * levels);
  }
  return count;
}

export function checkCellCount(count: number, most: number, levels: number): void {
  if (count <= most) return;
  const fault = `${levels} levels would make over ${most.toLocaleString('en')} cells`;
  throw new MeshpipeError('usage', `${fault}; lower --levels`);
}

/**
 * The node at each corner of each child.
 * @param vertexOfNode For the corners of the block, and then for the edges of its cells.
 */
function childNodes(block: CellBlock, vertexOfNode: Uint32Array, positions: Positions) {
  const splits = SPLITS[block.type] ?? [];
  const { corners } = CELL_TYPES[block.type];
  const edges = (corners * (corners - 1)) / 2;
  const nodes = new Uint32Array(corners + edges);
  const vertices = new Uint32Array(nodes.length);
  const children = new Uint32Array(blockLength(block) * splits[0].length);
  for (let cell = 0, at = 0; at < children.length; cell++) {
    for (let k = 0; k < corners; k++) nodes[k] = cell * corners + k;
    for (let k = 0; k < edges; k++) nodes[corners + k] = block.indices.length + cell * edges + k;
    for (let k = 0; k < nodes.length; k++) vertices[k] = vertexOfNode[nodes[k]];
    const split = splits[splits.length > 1 ? bestTetraSplit(positions, vertices) : 0];
    for (let k = 0; k < split.length; k++) children[at++] = nodes[split[k]];
  }
  return children;
}

export interface BlockEdges {
  /** Two corners for each edge of each cell. */
  readonly corners: Uint32Array;
  /** The new vertex on each. */
  readonly middles: Uint32Array;
}

export function splitBlock(block: CellBlock, edges: BlockEdges, positions: Positions): CellBlock {
  const vertexOfNode = concatArrays([block.indices, edges.middles]);
  const nodes = childNodes(block, vertexOfNode, positions);
  const { dimension, corners } = CELL_TYPES[block.type];
  const childCount = block.cellAttributes.length > 0 ? nodes.length / corners : 0;
  const parents = range(0, childCount).map((child) => child >>> dimension);
  const nodeAttributes = block.cornerAttributes.map((attribute) => ({
    ...attribute,
    values: concatArrays([attribute.values, blendEnds(attribute, edges.corners).values]),
  }));
  return {
    type: block.type,
    indices: gatherRows(vertexOfNode, 1, nodes),
    cellAttributes: gatherAttributes(block.cellAttributes, parents),
    cornerAttributes: gatherAttributes(nodeAttributes, nodes),
  };
}

export interface Midpoints {
  /** The old vertices, and then one on each edge. */
  readonly vertices: Vertices;
  /** Two old vertices for each new one. */
  readonly ends: Uint32Array;
  /** The blocks that have cells, and the edges of each. */
  readonly blocks: readonly CellBlock[];
  readonly edges: readonly BlockEdges[];
}

export function addMidpoints(mesh: Mesh): Midpoints {
  const blocks = mesh.cells.filter((block) => blockLength(block) > 0);
  const locals = blocks.map((cells) => localEntities({ cells, dimension: 1 }));
  // One numbering for all blocks, so that a marked edge or face is split with the cells at it.
  const lists = locals.map(({ rows }) => rows.indices as Uint32Array);
  const indices = concatArrays([new Uint32Array(0), ...lists]);
  const offsets = range(0, indices.length / 2 + 1).map((slot) => 2 * slot);
  const { numbers, firsts } = numberRows(keysOf({ offsets, indices }));
  const ends = gatherRows(indices, 2, firsts);
  const vertices = concatVertices([mesh, midpointsOf(mesh, ends)]);
  const firstMiddle = countVertices(mesh);
  let slot = 0;
  const edges = locals.map(({ corners }) => {
    const own = numbers.subarray(slot, (slot += corners.length / 2));
    return { corners, middles: own.map((edge) => firstMiddle + edge) };
  });
  return { vertices, ends, blocks, edges };
}

/** One level. The old vertices keep their places, and `ends` has two of them for each new one. */
export function halveEdges(mesh: Mesh): { mesh: Mesh; ends: Uint32Array } {
  const { vertices, ends, blocks, edges } = addMidpoints(mesh);
  const cells = blocks.map((block, i) => splitBlock(block, edges[i], vertices.positions));
  return { mesh: { ...mesh, ...vertices, vertexNumbers: undefined, cells }, ends };
}

/**
 * Splits each line in 2, each triangle in 4 and each tetrahedron in 8, at the edges' midpoints.
 * Inverted tetrahedra are turned first.
 * @throws MeshpipeError if three tetrahedra share a face.
 */
export function subdivideMesh(mesh: Mesh, options: SubdivideOptions = {}): Mesh {
  const levels = resolveLevels(options);
  checkCellCount(countDescendants(mesh, levels), MOST_CELLS_IN_MEMORY, levels);
  let finer = soundMesh(mesh).mesh;
  for (let level = 0; level < levels; level++) finer = halveEdges(finer).mesh;
  return finer;
}
