// What is counted face by face and edge by edge on a surface.
import {
  NONE,
  indicesWhere,
  range,
  scatterRows,
  type Point,
  type Positions,
} from '@meshpipe/core/internal';
import type { Edges } from '../edges.js';
import {
  countInnerRings,
  directionOf,
  findOriginals,
  firstProperSide,
  type Faces,
} from './faces.js';
import type { Findings } from './findings.js';
import type { Standing } from './standing.js';

/** A face with a copy has, at each edge, either three faces or just that copy. */
function mayBeRepeated(faces: Faces, face: number): boolean {
  const { sides, edges } = faces;
  const { starts, members } = edges.sides;
  let sole = NONE;
  for (let side = sides.starts[face]; side < sides.starts[face + 1]; side++) {
    const edge = edges.edgeOf[side];
    if (edge === NONE) continue;
    const start = starts[edge];
    const size = starts[edge + 1] - start;
    if (size === 1) return false;
    if (size > 2) continue;
    const neighbour = sides.cellOf[members[start] + members[start + 1] - side];
    if (sole !== NONE && sole !== neighbour) return false;
    sole = neighbour;
  }
  return firstProperSide(faces, face) !== NONE;
}

function flagSuspects(faces: Faces): Uint8Array {
  const isSuspect = new Uint8Array(faces.count);
  for (let face = 0; face < faces.count; face++) {
    isSuspect[face] = mayBeRepeated(faces, face) ? 1 : 0;
  }
  return isSuspect;
}

/** For each face, the one that it repeats, or itself. */
export function findRepeats(faces: Faces): Uint32Array {
  const suspects = indicesWhere(flagSuspects(faces));
  const originalOf = range(0, faces.count);
  scatterRows(findOriginals(faces, suspects), 1, suspects, originalOf);
  return originalOf;
}

/** Six times the signed volume of the cone from `apex` over a face. */
function coneVolume(faces: Faces, face: number, points: Positions, apex: Point): number {
  const { starts, origins, targets } = faces.sides;
  const first = 3 * origins[starts[face]];
  const x = points[first];
  const y = points[first + 1];
  const z = points[first + 2];
  let volume = 0;
  for (let side = starts[face] + 1; side < starts[face + 1]; side++) {
    const a = 3 * origins[side];
    const b = 3 * targets[side];
    if (b === first) continue;
    const ax = points[a] - x;
    const ay = points[a + 1] - y;
    const az = points[a + 2] - z;
    const bx = points[b] - x;
    const by = points[b + 1] - y;
    const bz = points[b + 2] - z;
    volume += (x - apex[0]) * (ay * bz - az * by);
    volume += (y - apex[1]) * (az * bx - ax * bz);
    volume += (z - apex[2]) * (ax * by - ay * bx);
  }
  return volume;
}

export interface Surface {
  readonly faces: Faces;
  readonly positions: Positions;
  /** From `findRepeats`. */
  readonly originalOf: Uint32Array;
  readonly standing: Standing;
}

/** @param origin The same for every piece, and near the mesh. */
export function countFaces(surface: Surface, origin: Point, findings: Findings): void {
  const { faces, positions, originalOf, standing } = surface;
  const { starts, origins } = faces.sides;
  const { counts } = findings;
  for (let face = 0; face < faces.count; face++) {
    if (!standing.countsCell(origins, starts[face], starts[face + 1])) continue;
    if (firstProperSide(faces, face) === NONE) {
      findings.note('collapsedFace', origins, starts[face], starts[face + 1]);
      continue;
    }
    const innerRings = countInnerRings(faces, face);
    counts.faces++;
    counts.surfaceFaces++;
    counts.innerRings += innerRings;
    counts.volume += coneVolume(faces, face, positions, origin);
    if (originalOf[face] === face) continue;
    counts.repeatedEuler += 1 - innerRings;
    findings.note('repeatedFace', origins, starts[face], starts[face + 1]);
  }
}

export function countEdges({ count, ends }: Edges, standing: Standing): number {
  let counted = 0;
  for (let edge = 0; edge < count; edge++) {
    if (standing.countsEdge(ends[2 * edge], ends[2 * edge + 1])) counted++;
  }
  return counted;
}

export function noteEdgeFaults({ faces, standing }: Surface, findings: Findings): void {
  const { count, ends } = faces.edges;
  const { starts, members } = faces.edges.sides;
  for (let edge = 0; edge < count; edge++) {
    const start = starts[edge];
    const size = starts[edge + 1] - start;
    const isSound =
      size === 2 &&
      directionOf(faces.sides, members[start]) !== directionOf(faces.sides, members[start + 1]);
    if (isSound || !standing.countsEdge(ends[2 * edge], ends[2 * edge + 1])) continue;
    const kind = size === 1 ? 'boundaryEdge' : size === 2 ? 'clashingEdge' : 'nonManifoldEdge';
    findings.note(kind, ends, 2 * edge, 2 * edge + 2);
    if (size > 2) findings.counts.wings += size;
  }
}
