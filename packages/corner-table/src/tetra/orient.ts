// Orients by adjacency, since a sliver's own sign says little. Geometry decides only once for each
// component, by the sign of its whole volume.
import { MeshpipeError, type Vertices } from '@meshpipe/core/internal';
import { nameVertices, tetraVolume } from '@meshpipe/geometry/internal';
import { spanningTrees } from './spanning-tree.js';
import { faceVertices } from './table.js';
import type { TetraVot } from './vot.js';
import { endCorner, mirrorWedge, nextWedge, previousWedge, wedgeFrom } from './wedge.js';

/** 1 if the two tetrahedra at an inner face run it the same way, so that one must be turned. */
function clashAt(table: TetraVot, corner: number): number {
  const near = wedgeFrom(corner);
  const far = mirrorWedge(table.oppositeWedge(mirrorWedge(near)));
  const following = table.vertices[endCorner(nextWedge(near))];
  return following === table.vertices[endCorner(previousWedge(far))] ? 0 : 1;
}

function turnComponent(
  table: TetraVot,
  { positions }: Vertices,
  tree: Uint32Array,
  isTurned: Uint8Array,
): void {
  let volume = 0;
  for (let i = 0; i < tree.length; i++) {
    const tip = tree[i];
    if (i > 0) isTurned[tip >> 2] = isTurned[table.opposites[tip] >> 2] ^ clashAt(table, tip);
    volume += (isTurned[tip >> 2] ? -1 : 1) * tetraVolume(positions, table.vertices, tip & ~3);
  }
  if (volume < 0) for (const tip of tree) isTurned[tip >> 2] ^= 1;
}

/**
 * 1 for each tetrahedron to turn, so that all agree with their neighbours and are right-handed.
 * @throws MeshpipeError if no such choice exists.
 */
export function findInverted(table: TetraVot, mesh: Vertices): Uint8Array {
  const isTurned = new Uint8Array(table.tetraCount);
  for (const tree of spanningTrees(table)) turnComponent(table, mesh, tree, isTurned);
  for (let corner = 0; corner < table.opposites.length; corner++) {
    const far = table.opposites[corner];
    if (far <= corner) continue;
    if ((isTurned[corner >> 2] ^ isTurned[far >> 2]) === clashAt(table, corner)) continue;
    const face = nameVertices(mesh, faceVertices(table, corner));
    const fault = `the tetrahedra cannot be oriented alike: they twist round to the face at ${face}`;
    throw new MeshpipeError('input', fault);
  }
  return isTurned;
}
