// How likely a candidate is depends on the edges that its tetrahedron would close, since few edges
// have under four tetrahedra or over seven, and on how crowded the candidate is already. These
// classes were tuned on Delaunay meshes and grids, and are part of the format.
import {
  APEX,
  EDGE,
  ON_BORDER,
  SIDE,
  SIDES_END,
  STATE,
  VALENCE,
  type CutBorder,
} from './border.js';

/** The contexts below this are of tetrahedra that would take a face of the mesh's border. */
export const BLOCKED_CONTEXTS = 32;
const SEVERAL_FACES = BLOCKED_CONTEXTS;
const NO_FACE = SEVERAL_FACES + 16;
const ONE_FACE = NO_FACE + 128;
export const CONTEXTS = ONE_FACE + 512;

/** Of the candidate `x`, which has this `index`. */
export function contextOf(border: CutBorder, x: number, index: number): number {
  const { faces, edges, gate } = border;
  let taken = 0;
  let valence = 0;
  let apex = 0;
  let isBlocked = false;
  for (let side = gate; side < gate + SIDES_END; side += SIDE) {
    const edge = faces[side + EDGE];
    const face = border.findFace(edge, x);
    if (face === 0) continue;
    taken++;
    valence += edges[edge + VALENCE];
    apex = faces[side + APEX];
    isBlocked ||= faces[face + STATE] === ON_BORDER;
  }
  if (isBlocked) return 8 * Math.min(index, 3) + Math.min(valence, 5);
  if (taken > 1) return SEVERAL_FACES + 8 * (taken - 2) + Math.min(valence >> 1, 6);

  const crowding = Math.min(border.valences[x] >> 2, 5);
  if (taken === 1) {
    const isJoined = border.findEdge(apex, x) !== 0;
    const kind = 4 * Math.min(index, 1) + 2 * +isJoined + +(apex === border.pivot);
    return ONE_FACE + 8 * (8 * kind + Math.min(valence, 7)) + crowding;
  }
  let joined = 0;
  for (let side = gate; side < gate + SIDES_END; side += SIDE) {
    joined += +(border.findEdge(faces[side + APEX], x) !== 0);
  }
  return NO_FACE + 8 * (4 * joined + Math.min(index >> 2, 3)) + crowding;
}
