import {
  CELL_TYPES,
  hashInteger,
  typeCodesOf,
  type Cells,
  type Positions,
  type TypedArray,
} from '@meshpipe/core/internal';
import { facesOfSolids, normalAlong, type SolidFaces } from '@meshpipe/geometry/internal';

/**
 * The signed volume of the cone from corner `apex` to a face. The face is a fan about its centre,
 * which for a warped quad gives the volume under the bilinear patch.
 */
function coneVolume(points: Positions, faces: SolidFaces, face: number, apex: number): number {
  const { corners, offsets } = faces;
  const start = offsets[face];
  const end = offsets[face + 1];
  let sum = 0;
  for (let axis = 0; axis < 3; axis++) {
    let centre = 0;
    let normal = 0;
    for (let i = start; i < end; i++) {
      centre += points[3 * corners[i] + axis] - points[3 * apex + axis];
    }
    for (let i = start + 2; i < end; i++) {
      normal += normalAlong(points, corners[start], corners[i - 1], corners[i], axis);
    }
    sum += centre * normal;
  }
  return sum / (6 * (end - start));
}

/** Whether faces `first` up to `end` run each edge as often one way as the other, by a checksum. */
function runAlike(indices: TypedArray, faces: SolidFaces, first: number, end: number): boolean {
  const { corners, offsets } = faces;
  let checksum = 0;
  for (let face = first; face < end; face++) {
    let from = indices[corners[offsets[face + 1] - 1]];
    for (let i = offsets[face]; i < offsets[face + 1]; i++) {
      const to = indices[corners[i]];
      const forwards = hashInteger(hashInteger(from + 1) + to);
      checksum = (checksum + forwards - hashInteger(hashInteger(to + 1) + from)) | 0;
      from = to;
    }
  }
  return checksum === 0;
}

/** 1 or -1 for each of faces `first` up to `end`, so that neighbours agree. */
function orientFaces(indices: TypedArray, faces: SolidFaces, first: number, end: number): number[] {
  const edges = Array.from({ length: end - first }, (_, face) => {
    const corners = faces.corners.subarray(
      faces.offsets[first + face],
      faces.offsets[first + face + 1],
    );
    return Array.from(corners, (corner, i) => {
      const [from, to] = [indices[corner], indices[corners[(i + 1) % corners.length]]];
      return { face, name: `${Math.min(from, to)} ${Math.max(from, to)}`, way: from < to ? 1 : -1 };
    });
  });
  const uses = new Map<string, { face: number; way: number }[]>();
  for (const edge of edges.flat()) uses.set(edge.name, [edge, ...(uses.get(edge.name) ?? [])]);
  const signs = edges.map(() => 0);
  for (let seed = 0; seed >= 0; seed = signs.indexOf(0)) {
    signs[seed] = 1;
    const reached = [seed];
    for (const { face, name, way } of eachOf(reached, edges)) {
      for (const other of uses.get(name) ?? []) {
        if (signs[other.face] !== 0) continue;
        signs[other.face] = -signs[face] * way * other.way;
        reached.push(other.face);
      }
    }
  }
  return signs;
}

/** `keys` may grow meanwhile. */
function* eachOf<T>(keys: readonly number[], lists: readonly (readonly T[])[]): Generator<T> {
  for (const key of keys) yield* lists[key];
}

/** The sum of the absolute volumes of the solids among `cells`. Second-order edges count as straight. */
export function volumeOfCells(cells: Cells, cornerPositions: Positions): number {
  if (cells.type !== 'mixed' && CELL_TYPES[cells.type].dimension < 3) return 0;
  const faces = facesOfSolids(cells);
  const { corners, offsets, sources } = faces;
  const codes = typeCodesOf(cells);
  let total = 0;
  for (let first = 0, end = 0; first < sources.length; first = end) {
    while (end < sources.length && sources[end] === sources[first]) end++;
    // Files do not always turn the faces of a polyhedron the same way.
    const isPolyhedron = codes[sources[first]] === CELL_TYPES.polyhedron.code;
    const isMixed = isPolyhedron && !runAlike(cells.indices, faces, first, end);
    const signs = isMixed ? orientFaces(cells.indices, faces, first, end) : undefined;
    let volume = 0;
    for (let face = first; face < end; face++) {
      const cone = coneVolume(cornerPositions, faces, face, corners[offsets[first]]);
      volume += signs ? signs[face - first] * cone : cone;
    }
    total += Math.abs(volume);
  }
  return total;
}
