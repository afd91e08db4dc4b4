// After vertices have moved, the normals that a mesh carries must follow.
import {
  NONE,
  blockLength,
  concatAttributes,
  findAttribute,
  gatherRows,
  groupIndices,
  rowsEqual,
  type Attribute,
  type Mesh,
} from '@meshpipe/core/internal';
import { faceNormalsOf } from '../calculus/face-normals.js';
import { facesOf, isFaceBlock, mapFaceBlocks, type Faces } from '../calculus/faces.js';
import { pointsOf } from '../calculus/values.js';
import { keepKnown } from './normals-mesh.js';
import { NormalSums } from './sums.js';

const isNormal = ({ name, size, values }: Attribute): boolean =>
  name === 'normal' &&
  size === 3 &&
  (values instanceof Float32Array || values instanceof Float64Array);

function refreshed(attributes: readonly Attribute[], normals: () => Float64Array): Attribute[] {
  return attributes.map((attribute) => {
    if (!isNormal(attribute)) return attribute;
    const values = attribute.values.slice();
    values.set(keepKnown(normals(), [attribute]));
    return { ...attribute, values };
  });
}

/** For each corner, the first one at its vertex with the same normal. So creases stay. */
function groupAlike({ vertices, vertexCount }: Faces, normal: Attribute): Uint32Array {
  const { starts, members } = groupIndices(vertices, vertexCount);
  const groupOf = new Uint32Array(vertices.length);
  for (let at = 0; at < members.length; at++) {
    const corner = members[at];
    let first = NONE;
    for (let other = starts[vertices[corner]]; first === NONE; other++) {
      if (rowsEqual(normal, members[other], corner)) first = members[other];
    }
    groupOf[corner] = first;
  }
  return groupOf;
}

function cornerNormalsOf(mesh: Mesh, faces: Faces, sums: NormalSums): Float64Array {
  const blocks = mesh.cells.filter(isFaceBlock);
  const joined = concatAttributes(
    blocks.map(({ cornerAttributes }) => cornerAttributes.filter(isNormal)),
    blocks.map(({ indices }) => indices.length),
  );
  const normal = findAttribute(joined, 'normal');
  if (!normal) return new Float64Array(0);
  const groupOf = groupAlike(faces, normal);
  return gatherRows(sums.overGroups(groupOf), 3, groupOf);
}

/** Finds each `normal` of the vertices, faces and corners anew. It reaches one ring. */
export function refreshNormals(mesh: Mesh): Mesh {
  const ofCells = mesh.cells.flatMap((one) => [...one.cellAttributes, ...one.cornerAttributes]);
  if (![...mesh.vertexAttributes, ...ofCells].some(isNormal)) return mesh;
  const points = pointsOf(mesh);
  const faces = facesOf(mesh);
  const ofFaces = faceNormalsOf(points, faces);
  const sums = new NormalSums(points, faces, ofFaces, 'angle');
  const ofCorners = cornerNormalsOf(mesh, faces, sums);
  const cells = mapFaceBlocks(mesh, (block, corner, face) => ({
    ...block,
    cellAttributes: refreshed(block.cellAttributes, () =>
      ofFaces.normals.subarray(3 * face, 3 * (face + blockLength(block))),
    ),
    cornerAttributes: refreshed(block.cornerAttributes, () =>
      ofCorners.subarray(3 * corner, 3 * (corner + block.indices.length)),
    ),
  }));
  const vertexAttributes = refreshed(mesh.vertexAttributes, () => sums.atVertices());
  return { ...mesh, vertexAttributes, cells };
}
