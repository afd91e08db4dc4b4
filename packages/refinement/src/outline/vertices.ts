import {
  NONE,
  blendRows,
  concatArrays,
  countVertices,
  findBlock,
  gatherAttributes,
  gatherOrZero,
  range,
  withAttributes,
  type Mesh,
  type Vertices,
} from '@meshpipe/core/internal';
import type { Triangulation } from '../triangulation/triangulation.js';

/**
 * The mesh without its point cells, such as GeoJSON's. Their vertices take over their attributes.
 */
export function withPointsAsVertices(mesh: Mesh): Mesh {
  const points = findBlock(mesh, 'vertex');
  if (!points) return mesh;
  const pointOf = new Int32Array(countVertices(mesh)).fill(NONE);
  for (let point = points.indices.length - 1; point >= 0; point--) {
    pointOf[points.indices[point]] = point;
  }
  const added = gatherOrZero(points.cellAttributes, pointOf);
  return {
    ...mesh,
    vertexAttributes: withAttributes(mesh.vertexAttributes, added, 'cell_'),
    cells: mesh.cells.filter((block) => block !== points),
  };
}

/**
 * The vertices of the source, and then those that crossings have added. Each of these has its
 * height and its attributes from the segment that it lies on.
 */
export function withCrossings(
  source: Vertices,
  mesh: Triangulation,
  ends: Uint32Array,
  crossedSegments: Uint32Array,
): Vertices {
  const { positions, vertexAttributes } = source;
  if (crossedSegments.length === 0) return { positions, vertexAttributes };
  const count = countVertices(source);
  const rows = concatArrays([range(0, count), crossedSegments.map((segment) => ends[2 * segment])]);
  const attributes = gatherAttributes(vertexAttributes, rows);
  const all = new Float64Array(3 * rows.length);
  all.set(positions);
  crossedSegments.forEach((segment, i) => {
    const [a, b, vertex] = [ends[2 * segment], ends[2 * segment + 1], count + i];
    const share = Math.sqrt(mesh.squaredDistance(a, vertex) / mesh.squaredDistance(a, b));
    const z = all[3 * a + 2] + share * (all[3 * b + 2] - all[3 * a + 2]);
    all.set([mesh.x(vertex), mesh.y(vertex), z], 3 * vertex);
    for (const attribute of attributes) {
      blendRows(attribute, Int32Array.of(a, b), Float64Array.of(1 - share, share), vertex);
    }
  });
  return { positions: all, vertexAttributes: attributes };
}
