import { blockLength, countWhere, findBlock, type Mesh } from '@meshpipe/core/internal';
import type { Box } from '../box.js';

export interface VoronoiReport {
  readonly polyhedra: number;
  /** Points that gave way to another at their place. */
  readonly mergedPoints: number;
  /** These three count once what cells share. */
  readonly vertices: number;
  readonly edges: number;
  readonly faces: number;
  readonly facesPerPolyhedron: number;
}

/** A bit for each wall that a vertex is on. */
function wallsOfVertices({ positions }: Mesh, box: Box): Uint8Array {
  const walls = new Uint8Array(positions.length / 3);
  for (let wall = 0; wall < 6; wall++) {
    for (let vertex = 0, at = wall % 3; vertex < walls.length; vertex++, at += 3) {
      if (positions[at] === box[wall]) walls[vertex] |= 1 << wall;
    }
  }
  return walls;
}

export class CellCounter {
  private polyhedra = 0;
  /** An inner face has two sides. */
  private sides = 0;
  private outerFaces = 0;

  add(mesh: Mesh, box: Box): void {
    const block = findBlock(mesh, 'polyhedron');
    if (!block?.offsets || !block.loopStarts) return;
    const { indices, offsets, loopStarts } = block;
    const walls = wallsOfVertices(mesh, box);
    let outerFaces = 0;
    for (let cell = 1, corner = 0; cell < offsets.length; cell++) {
      while (corner < offsets[cell]) {
        let common = walls[indices[corner++]];
        while (corner < offsets[cell] && !loopStarts[corner]) common &= walls[indices[corner++]];
        if (common !== 0) outerFaces++;
      }
    }
    this.polyhedra += blockLength(block);
    this.sides += blockLength(block) + countWhere(loopStarts);
    this.outerFaces += outerFaces;
  }

  figures(vertices: number, mergedPoints: number): VoronoiReport {
    const { polyhedra, sides } = this;
    const faces = (sides + this.outerFaces) / 2;
    // The cells fill a box, whose Euler characteristic is 1.
    const edges = polyhedra > 0 ? vertices + faces - polyhedra - 1 : 0;
    const facesPerPolyhedron = polyhedra > 0 ? sides / polyhedra : 0;
    return { polyhedra, mergedPoints, vertices, edges, faces, facesPerPolyhedron };
  }
}
