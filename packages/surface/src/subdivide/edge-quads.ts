// Joins the centre of each face to its corners and drops the old edges, which leaves a quad round
// each. An edge that must stay gets a triangle on either side.
import {
  Growable,
  allRowsEqual,
  blockLength,
  concatArrays,
  concatAttributes,
  concatVertices,
  createAttribute,
  gatherAttributes,
  gatherRows,
  range,
  rowsEqual,
  shiftIndices,
  type Attribute,
  type CellBlock,
  type Mesh,
  type Positions,
} from '@meshpipe/core/internal';
import { blendEnds, keysOf, numberRows, precedes } from '@meshpipe/incidence/internal/kernels';
import { adjacencyOf, type Adjacency } from '../calculus/adjacency.js';
import { creasesOf, faceNormalsOf } from '../calculus/face-normals.js';
import { isFaceBlock, joinIndices } from '../calculus/faces.js';
import { pointsOf } from '../calculus/values.js';
import { blendCorners, centresOf } from './centres.js';
import type { Level } from './options.js';
import { firstCells, joinChildren, type Split } from './split.js';

/** The attributes of all blocks of faces, joined. */
interface FaceData {
  readonly ofFaces: readonly Attribute[];
  readonly ofCorners: readonly Attribute[];
}

/** Flags each corner whose edge is also a line cell. */
function flagMarked({ vertices, next }: Adjacency, lines: Uint32Array, flags: Uint8Array): void {
  const sides = range(0, 2 * vertices.length).map((i) => vertices[i & 1 ? next[i >> 1] : i >> 1]);
  const indices = concatArrays([lines, sides]);
  const offsets = range(0, indices.length / 2 + 1).map((slot) => 2 * slot);
  const { numbers, firsts } = numberRows(keysOf({ offsets, indices }));
  const lineCount = lines.length / 2;
  for (let corner = 0; corner < flags.length; corner++) {
    if (firsts[numbers[lineCount + corner]] < lineCount) flags[corner] = 1;
  }
}

/** 1 at borders, features, marked edges, borders of labels, seams and changes of winding. */
function keptEdges(mesh: Mesh, adjacency: Adjacency, data: FaceData, degrees?: number): Uint8Array {
  const { vertices, next, faceOf, twins } = adjacency;
  const isKept =
    degrees === undefined
      ? new Uint8Array(twins.length)
      : creasesOf(adjacency, faceNormalsOf(pointsOf(mesh), adjacency), degrees);
  const labels = data.ofFaces.filter(({ blend }) => blend === 'inherit');
  for (let corner = 0; corner < twins.length; corner++) {
    const twin = twins[corner];
    const isPlain =
      twin >= 0 &&
      vertices[twin] !== vertices[corner] &&
      allRowsEqual(labels, faceOf[corner], faceOf[twin]) &&
      allRowsEqual(data.ofCorners, corner, next[twin]) &&
      allRowsEqual(data.ofCorners, next[corner], twin);
    if (!isPlain) isKept[corner] = 1;
  }
  const lines = mesh.cells.find(({ type }) => type === 'line');
  if (lines) flagMarked(adjacency, lines.indices, isKept);
  return isKept;
}

/**
 * Whether the quad round an edge starts at this corner, and not at its twin. The lesser end by x, y
 * and z decides, and then the lesser centre, so that the numbering has no say.
 */
function startsQuad(adjacency: Adjacency, places: Attribute, corner: number): boolean {
  const { vertexCount, vertices, faceOf, twins } = adjacency;
  const twin = twins[corner];
  return rowsEqual(places, vertices[corner], vertices[twin])
    ? precedes(places, vertexCount + faceOf[corner], vertexCount + faceOf[twin])
    : precedes(places, vertices[corner], vertices[twin]);
}

/** The nodes of the new cells, which are the corners and then the faces, and each cell's faces. */
function joinAcrossEdges(positions: Positions, adjacency: Adjacency, isKept: Uint8Array) {
  const { next, faceOf, twins } = adjacency;
  const places = createAttribute('', 3, positions);
  const list = () => new Growable(new Uint32Array(64));
  const triangle = { nodes: list(), faces: list() };
  const quad = { nodes: list(), faces: list() };
  for (let corner = 0; corner < twins.length; corner++) {
    if (!isKept[corner] && twins[corner] < corner) continue;
    const { nodes, faces } = isKept[corner] ? triangle : quad;
    const own = isKept[corner] || startsQuad(adjacency, places, corner) ? corner : twins[corner];
    nodes.push(own);
    if (!isKept[corner]) nodes.push(twins.length + faceOf[twins[own]]);
    nodes.push(next[own]);
    nodes.push(twins.length + faceOf[own]);
    faces.push(faceOf[corner]);
    faces.push(faceOf[isKept[corner] ? corner : twins[corner]]);
  }
  return { triangle, quad };
}

/** One level of `edge-quad`. */
export function splitIntoEdgeQuads(mesh: Mesh, { featureAngle }: Level): Split {
  const adjacency = adjacencyOf(mesh);
  const { vertexCount, vertices, starts, kinds } = adjacency;
  const blocks = mesh.cells.filter(isFaceBlock);
  const ofFaces = concatAttributes(
    blocks.map(({ cellAttributes }) => cellAttributes),
    blocks.map(blockLength),
  );
  const ofCorners = concatAttributes(
    blocks.map(({ cornerAttributes }) => cornerAttributes),
    blocks.map(({ indices }) => indices.length),
  );
  const isKept = keptEdges(mesh, adjacency, { ofFaces, ofCorners }, featureAngle);
  const { positions, vertexAttributes } = concatVertices([mesh, centresOf(mesh, adjacency)]);
  const joined = joinAcrossEdges(positions, adjacency, isKept);

  const firsts = firstCells(mesh.cells);
  const whole = mesh.cells.map((block, i) => ({
    block: { ...block, cellNumbers: undefined },
    parents: range(firsts[i], firsts[i] + blockLength(block)),
  }));
  const cellOfFace = joinIndices(
    whole.filter(({ block }) => isFaceBlock(block)).map(({ parents }) => parents),
  );
  const centres = shiftIndices(range(0, starts.length - 1), vertexCount);
  const vertexOfNode = concatArrays([vertices, centres]);
  const atNodes = ofCorners.map((one) => ({
    ...one,
    values: concatArrays([one.values, blendCorners(one, starts).values]),
  }));
  const children = (['triangle', 'quad'] as const).map((type) => {
    const nodes = joined[type].nodes.view();
    const faces = joined[type].faces.view();
    const block: CellBlock = {
      type,
      indices: gatherRows(vertexOfNode, 1, nodes),
      cellAttributes: ofFaces.map((attribute) => blendEnds(attribute, faces)),
      cornerAttributes: gatherAttributes(atNodes, nodes),
    };
    const owners = faces.filter((_, at) => at % 2 === 0);
    return { block, parents: gatherRows(cellOfFace, 1, owners) };
  });
  const others = whole.filter(({ block }) => !isFaceBlock(block));
  const { cells, cellSources } = joinChildren([...others, ...children]);
  const finer = { positions, vertexAttributes, cells, metadata: mesh.metadata };
  return { mesh: finer, cellSources, ends: new Uint32Array(0), kinds };
}
