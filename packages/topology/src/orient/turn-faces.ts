// Turning faces over. A normal turns with them only if it would be left pointing backwards: many
// files have the right normals and the wrong winding.
import {
  blockLength,
  countVertices,
  findAttribute,
  indicesWhere,
  reverseCells,
  type Attribute,
  type CellBlock,
  type Mesh,
} from '@meshpipe/core/internal';
import { sidesOf } from '../sides.js';
import { FaceShape } from './face-shape.js';

function findNormals(attributes: readonly Attribute[]): Attribute | undefined {
  const normals = findAttribute(attributes, 'normal');
  return normals?.size === 3 ? normals : undefined;
}

function negateNormals(attributes: readonly Attribute[], isBackward: Uint8Array): Attribute[] {
  const normals = findNormals(attributes);
  return attributes.map((attribute) => {
    if (attribute !== normals) return attribute;
    const values = attribute.values.map((value, at) => {
      return isBackward[Math.floor(at / 3)] ? 0 - value : value;
    });
    return { ...attribute, values };
  });
}

function turnBlock(mesh: Mesh, source: CellBlock, flips: Uint8Array): CellBlock {
  if (!flips.includes(1)) return source;
  const block = reverseCells(source, flips);
  const ofCells = findNormals(block.cellAttributes);
  const ofCorners = findNormals(block.cornerAttributes);
  if (!ofCells && !ofCorners) return block;
  const sides = sidesOf({ ...mesh, cells: [block] });
  const shape = new FaceShape(mesh.positions, sides);
  const backwardCells = new Uint8Array(flips.length);
  const backwardCorners = new Uint8Array(block.indices.length);
  for (const face of indicesWhere(flips)) {
    shape.measure(face);
    if (ofCells && shape.facing(ofCells.values, face) < 0) backwardCells[face] = 1;
    for (let corner = sides.starts[face]; ofCorners && corner < sides.starts[face + 1]; corner++) {
      if (shape.facing(ofCorners.values, corner) < 0) backwardCorners[corner] = 1;
    }
  }
  return {
    ...block,
    cellAttributes: negateNormals(block.cellAttributes, backwardCells),
    cornerAttributes: negateNormals(block.cornerAttributes, backwardCorners),
  };
}

/** Turns the flagged faces over, with the values on their corners and their own normals. */
export function turnFaces(mesh: Mesh, flips: Uint8Array): Mesh {
  let end = 0;
  const cells = mesh.cells.map((block) => {
    return turnBlock(mesh, block, flips.subarray(end, (end += blockLength(block))));
  });
  return { ...mesh, cells };
}

/** Negates the normal of each vertex of a flagged face, if most of its faces look the other way. */
export function turnVertexNormals(mesh: Mesh, flips: Uint8Array): Mesh {
  const normals = findNormals(mesh.vertexAttributes);
  if (!normals || !flips.includes(1)) return mesh;
  const sides = sidesOf(mesh);
  const shape = new FaceShape(mesh.positions, sides);
  // Votes, unlike a sum of normals, are the same in any order.
  const votes = new Int32Array(countVertices(mesh));
  const isTouched = new Uint8Array(votes.length);
  for (let side = 0; side < sides.origins.length; side++) {
    const face = sides.cellOf[side];
    const vertex = sides.origins[side];
    if (side === sides.starts[face]) shape.measure(face);
    votes[vertex] += Math.sign(shape.facing(normals.values, vertex));
    isTouched[vertex] |= flips[face];
  }
  const isBackward = isTouched.map((flag, vertex) => (votes[vertex] < 0 ? flag : 0));
  return { ...mesh, vertexAttributes: negateNormals(mesh.vertexAttributes, isBackward) };
}
