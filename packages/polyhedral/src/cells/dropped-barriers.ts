// The repair that takes barriers out, and what that costs.
import {
  KeyIndex,
  cornerOffsets,
  findRoot,
  membersOf,
  range,
  unite,
  type CellBlock,
} from '@meshpipe/core/internal';
import { FIXED, FRONTIER, type Labelled } from './face-classes.js';
import type { Regions } from './regions.js';

/** A marked face stays, though it is a barrier. */
export function dropBarriers({ table, classes }: Labelled, barriers: Uint32Array): void {
  for (const face of barriers) {
    if (classes[face] & FIXED) continue;
    classes[face] &= ~FRONTIER;
    classes[table.opposite(face)] &= ~FRONTIER;
  }
}

const nextCorner = (corner: number): number => (corner % 3 === 2 ? corner - 2 : corner + 1);

/** The vertices and directed edges of a closed surface of triangles. */
class Surface {
  readonly vertices = new KeyIndex();
  readonly edges = new KeyIndex();

  constructor(
    private readonly indices: Uint32Array,
    private readonly vertexCount: number,
  ) {
    this.vertices.addAll(indices);
    indices.forEach((from, corner) =>
      this.edges.add(this.keyOf(from, indices[nextCorner(corner)])),
    );
  }

  keyOf(from: number, to: number): number {
    return from * this.vertexCount + to;
  }

  /** Whether each edge has two faces, and each vertex one fan. */
  isManifold(): boolean {
    const { indices, edges } = this;
    if (edges.size < indices.length) return false;
    // No edge came twice, so each has the index of the corner that it starts at.
    const fans = range(0, indices.length);
    for (let corner = 0; corner < indices.length; corner++) {
      const back = edges.find(this.keyOf(indices[nextCorner(corner)], indices[corner]));
      if (back < 0) return false;
      unite(fans, corner, nextCorner(back));
    }
    return (
      fans.filter((_, corner) => findRoot(fans, corner) === corner).length === this.vertices.size
    );
  }
}

/**
 * The edges and vertices that are on no face any more, and the cells that touch themselves.
 * @param block One polyhedron for each region.
 */
export function countLosses(
  { table }: Labelled,
  regions: Regions,
  block: CellBlock,
): Record<'lostEdges' | 'lostVertices' | 'nonSimplePolyhedra', number> {
  const offsets = cornerOffsets(block);
  const counts = { lostEdges: 0, lostVertices: 0, nonSimplePolyhedra: 0 };
  for (let cell = 0; cell + 1 < offsets.length; cell++) {
    const members = membersOf(regions, cell);
    // Fewer cannot come back to a vertex.
    if (members.length < 3) continue;
    const surface = new Surface(
      block.indices.subarray(offsets[cell], offsets[cell + 1]),
      table.vertexCount,
    );
    if (!surface.isManifold()) counts.nonSimplePolyhedra++;
    const { vertices, edges } = surface;
    const [keptVertices, keptEdges] = [vertices.size, edges.size];
    for (const tetra of members) {
      for (let corner = 4 * tetra, end = corner + 4; corner < end; corner++) {
        vertices.add(table.vertex(corner));
        for (let other = corner + 1; other < end; other++) {
          edges.add(surface.keyOf(table.vertex(corner), table.vertex(other)));
        }
      }
    }
    counts.lostVertices += vertices.size - keptVertices;
    counts.lostEdges += edges.size - keptEdges;
  }
  return counts;
}
