// A hole with no width, as a T-junction leaves it, has no room for a triangle. It is zipped from
// its tips instead, which keeps the winding and the genus.
import { allRowsEqual, isEngineAttribute, type Mesh } from '@meshpipe/core/internal';
import { GapCloser } from '../snap/close-gaps.js';
import { matchEdges, type Joint, type Segment } from '../snap/match.js';
import { rebuildMesh } from '../snap/rebuild.js';
import { Rings } from '../snap/rings.js';
import type { Faces } from './faces.js';
import { countBordersAt } from './pinches.js';
import { crackWidth } from './rim.js';

export interface Zipped {
  /** The input's vertices keep their indices. A joined vertex is left unused. */
  readonly mesh: Mesh;
  readonly facesAdded: number;
  readonly verticesJoined: number;
}

/** Two border edges in a row, of which the second runs back along the first. */
interface Tip {
  readonly first: number;
  readonly second: number;
  readonly reach: number;
}

function findTips(faces: Faces, walk: Uint32Array): Tip[] {
  const reach = crackWidth(faces, walk);
  const segmentOf = (corner: number): Segment => [faces.origins[corner], faces.target(corner)];
  const tips: Tip[] = [];
  walk.forEach((first, step) => {
    const second = walk[(step + 1) % walk.length];
    if (!matchEdges(faces.positions, segmentOf(first), segmentOf(second), reach)) return;
    tips.push({ first, second, reach });
  });
  return tips;
}

/** No value may be lost, and a pinch must stay as the patch of its other hole may have found it. */
function jointRule(mesh: Mesh, faces: Faces): (joint: Joint) => boolean {
  const attributes = mesh.vertexAttributes.filter((one) => !isEngineAttribute(one));
  const bordersAt = countBordersAt(faces);
  return ({ ends: [a, b], host }) => {
    if (host !== undefined) return bordersAt[host === 0 ? b : a] === 1;
    return a === b || (bordersAt[a] === 1 && bordersAt[b] === 1 && allRowsEqual(attributes, a, b));
  };
}

/**
 * Closes the stretches of holes that have no width. The mesh must hold every face at their
 * vertices.
 * @returns undefined if there is none.
 */
export function zipCracks(
  mesh: Mesh,
  faces: Faces,
  holes: readonly Uint32Array[],
): Zipped | undefined {
  const tips = holes.flatMap((walk) => findTips(faces, walk));
  if (tips.length === 0) return undefined;
  const done = new Uint8Array(faces.origins.length).fill(1);
  for (const walk of holes) for (const corner of walk) done[corner] = 0;
  const rings = new Rings(faces);
  const isAllowed = jointRule(mesh, faces);
  const closer = new GapCloser(rings, { done, allows: (joints) => joints.every(isAllowed) });
  const zipped = tips.filter(({ first, second, reach }) => closer.zipFrom(first, second, reach));
  if (zipped.length === 0) return undefined;
  return {
    mesh: rebuildMesh(mesh, rings),
    facesAdded: rings.addedFaces.length,
    verticesJoined: closer.gluer.verticesSnapped,
  };
}
