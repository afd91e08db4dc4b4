import type { Homes } from './homes.js';
import { matchVertices } from './matching.js';
import { permute } from './permute.js';
import { TetraVot } from './vot.js';

/** A VOT in such an order that a vertex's corner is computed: still 8 references a tetrahedron. */
export class TetraSvot extends TetraVot {
  constructor(
    { vertices, opposites, vertexCount }: TetraVot,
    readonly homes: Homes,
  ) {
    super(vertices, opposites, vertexCount);
  }

  override get byteLength(): number {
    return super.byteLength + this.homes.orphanCorners.byteLength;
  }

  override cornerOf(vertex: number): number {
    return this.homes.cornerOf(vertex);
  }
}

export interface Sorted {
  readonly table: TetraSvot;
  readonly vertexSources: Uint32Array;
  readonly cornerSources: Uint32Array;
}

export function sortTetraVot(unsorted: TetraVot): Sorted {
  const { firstCorners, vertexSources, homes } = matchVertices(unsorted);
  const cornerSources = new Uint32Array(unsorted.vertices.length);
  for (let corner = 0; corner < cornerSources.length; corner++) {
    // Two swaps keep the orientation, which a rotation by one or three places would not.
    cornerSources[corner] = firstCorners[corner >> 2] ^ (corner & 3);
  }
  const table = new TetraSvot(permute(unsorted, cornerSources, vertexSources), homes);
  return { table, vertexSources, cornerSources };
}
