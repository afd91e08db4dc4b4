// The schemes that halve every edge: into four triangles, or into a quad for each corner.
import {
  concatArrays,
  concatVertices,
  cornerOffsets,
  countVertices,
  dimensionOf,
  gatherAttributes,
  gatherRows,
  blockLength,
  nextCorners,
  range,
  shiftIndices,
  type CellBlock,
  type Mesh,
} from '@meshpipe/core/internal';
import {
  addMidpoints,
  blendEnds,
  splitBlock,
  type BlockEdges,
} from '@meshpipe/incidence/internal/kernels';
import { adjacencyOf } from '../calculus/adjacency.js';
import { faceOfEachCorner, isFaceBlock, joinIndices } from '../calculus/faces.js';
import { replacing, without } from '../calculus/values.js';
import { blendCorners, centresOf } from './centres.js';
import { ROLES, findCreases, rolesAfter } from './creases.js';
import { catmullClarkPositions, loopPositions } from './masks.js';
import type { Level } from './options.js';
import { firstCells, joinChildren, type Children, type Split } from './split.js';

/** Corner, middle of its edge, centre, middle of the edge before. Edge `k` leaves corner `k`. */
function splitIntoQuads(block: CellBlock, edges: BlockEdges, firstCentre: number): Children {
  const starts = cornerOffsets(block);
  const parents = faceOfEachCorner(starts);
  const next = nextCorners(block);
  const count = next.length;
  const nodes = new Uint32Array(4 * count);
  for (let corner = 0; corner < count; corner++) {
    nodes[4 * corner] = corner;
    nodes[4 * corner + 1] = count + corner;
    nodes[4 * corner + 2] = 2 * count + parents[corner];
    nodes[4 * next[corner] + 3] = count + corner;
  }
  const centres = range(firstCentre, firstCentre + blockLength(block));
  const atNodes = block.cornerAttributes.map((attribute) => {
    const parts = [attribute, blendEnds(attribute, edges.corners), blendCorners(attribute, starts)];
    return { ...attribute, values: concatArrays(parts.map(({ values }) => values)) };
  });
  const quads: CellBlock = {
    type: 'quad',
    indices: gatherRows(concatArrays([block.indices, edges.middles, centres]), 1, nodes),
    cellAttributes: gatherAttributes(block.cellAttributes, parents),
    cornerAttributes: gatherAttributes(atNodes, nodes),
  };
  return { block: quads, parents };
}

/** One level of `loop`, whose faces must be triangles, `catmull-clark` or `quad`. */
export function halve(mesh: Mesh, { scheme, featureAngle, isLast }: Level): Split {
  const adjacency = adjacencyOf(mesh);
  const midpoints = addMidpoints(mesh);
  const { ends, blocks, edges } = midpoints;
  const firstCentre = countVertices(midpoints.vertices);
  const isLoop = scheme === 'loop';
  let { positions, vertexAttributes } = isLoop
    ? midpoints.vertices
    : concatVertices([midpoints.vertices, centresOf(mesh, adjacency)]);

  const firsts = firstCells(blocks);
  let centre = firstCentre;
  const children = blocks.map((block, i): Children => {
    if (isLoop || !isFaceBlock(block)) {
      const split = splitBlock(block, edges[i], positions);
      const dimension = dimensionOf(block.type);
      const parents = range(0, blockLength(split)).map((at) => firsts[i] + (at >>> dimension));
      return { block: split, parents };
    }
    const quads = splitIntoQuads(block, edges[i], centre);
    centre += blockLength(block);
    return { ...quads, parents: shiftIndices(quads.parents, firsts[i]) };
  });

  if (scheme !== 'quad') {
    const ofFaces = edges.filter((_, i) => isFaceBlock(blocks[i])).map(({ middles }) => middles);
    const edgeOf = joinIndices(ofFaces).map((middle) => middle - adjacency.vertexCount);
    const creases = findCreases(mesh, adjacency, midpoints, edgeOf, featureAngle);
    const masked = { adjacency, edgeOf, creases, from: positions };
    positions = isLoop
      ? loopPositions(masked)
      : catmullClarkPositions(masked, shiftIndices(adjacency.faceOf, firstCentre));
    vertexAttributes = isLast
      ? without(vertexAttributes, ROLES)
      : replacing(vertexAttributes, rolesAfter(creases, positions.length / 3));
  }
  const { cells, cellSources } = joinChildren(children);
  const finer = { positions, vertexAttributes, cells, metadata: mesh.metadata };
  return { mesh: finer, cellSources, ends, kinds: adjacency.kinds };
}
