import { NONE, countBelow } from '@meshpipe/core/internal';

/**
 * Where a sorted table keeps its vertices. Each has one corner, its home, which is computed:
 *
 *     vertices   0 … 4k-1        4k … ownerCount-1       orphans      unused
 *     homes      v               4 (v - 3k)              listed       none
 *                k seeds, whole  the first corner of
 *                                one tetrahedron each
 *
 * A mesh that is not thin has no seeds here, no orphans and no unused vertex: v is at home at 4v.
 */
export class Homes {
  /** @param orphanCorners Ascending. Only components that touch others have orphans. */
  constructor(
    private readonly seedCount: number,
    private readonly ownerCount: number,
    readonly orphanCorners: Uint32Array,
  ) {}

  cornerOf(vertex: number): number {
    if (vertex < 4 * this.seedCount) return vertex;
    if (vertex < this.ownerCount) return 4 * (vertex - 3 * this.seedCount);
    const orphan = vertex - this.ownerCount;
    return orphan < this.orphanCorners.length ? this.orphanCorners[orphan] : NONE;
  }

  /** The vertex whose home a corner is, or NONE. */
  vertexAt(corner: number): number {
    if (corner < 4 * this.seedCount) return corner;
    const vertex = (corner >> 2) + 3 * this.seedCount;
    if (vertex < this.ownerCount) return (corner & 3) === 0 ? vertex : NONE;
    const { orphanCorners } = this;
    const orphan = countBelow(orphanCorners, corner);
    const isOrphan = orphan < orphanCorners.length && orphanCorners[orphan] === corner;
    return isOrphan ? this.ownerCount + orphan : NONE;
  }
}
