import {
  CELL_TYPES,
  hashInteger,
  typeCodesOf,
  type Cells,
  type Positions,
  type TypedArray,
} from '@meshpipe/core/internal';
import { orient3d } from './predicates.js';
import { facesOfSolids, type SolidFaces } from './solid-faces.js';
import { normalAlong } from './triangle.js';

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

export interface SolidVolumes {
  /** Of each cell: positive if its faces, but for the contrary ones, look outwards. */
  readonly volumes: Float64Array;
  /** 1 for each of `facesOfSolids` that runs against the first face of its polyhedron. */
  readonly isContrary: Uint8Array;
}

/** The signed volumes of the solids among `cells`. Second-order edges count as straight. */
export function solidVolumes(cells: Cells, cornerPositions: Positions): SolidVolumes {
  const faces = facesOfSolids(cells);
  const { corners, offsets, sources } = faces;
  const codes = typeCodesOf(cells);
  const volumes = new Float64Array(codes.length);
  const isContrary = new Uint8Array(sources.length);
  for (let first = 0, end = 0; first < sources.length; first = end) {
    while (end < sources.length && sources[end] === sources[first]) end++;
    // Files do not always turn the faces of a polyhedron the same way.
    const isPolyhedron = codes[sources[first]] === CELL_TYPES.polyhedron.code;
    if (isPolyhedron && !runAlike(cells.indices, faces, first, end)) {
      const signs = orientFaces(cells.indices, faces, first, end);
      isContrary.set(
        signs.map((sign) => Number(sign < 0)),
        first,
      );
    }
    let volume = 0;
    for (let face = first; face < end; face++) {
      const cone = coneVolume(cornerPositions, faces, face, corners[offsets[first]]);
      volume += isContrary[face] ? -cone : cone;
    }
    volumes[sources[first]] = volume;
  }
  return { volumes, isContrary };
}

/** The sum of the absolute volumes of the solids among `cells`. */
export function volumeOfCells(cells: Cells, cornerPositions: Positions): number {
  if (cells.type !== 'mixed' && CELL_TYPES[cells.type].dimension < 3) return 0;
  const { volumes } = solidVolumes(cells, cornerPositions);
  let total = 0;
  for (let cell = 0; cell < volumes.length; cell++) total += Math.abs(volumes[cell]);
  return total;
}

/** The volume of the four vertices from `indices[first]` on. Its sign is exact: + if right-handed. */
export function tetraVolume(points: Positions, indices: Uint32Array, first: number): number {
  const a = 3 * indices[first];
  const b = 3 * indices[first + 1];
  const c = 3 * indices[first + 2];
  const d = 3 * indices[first + 3];
  // prettier-ignore
  return orient3d(
    points[a], points[a + 1], points[a + 2],
    points[c], points[c + 1], points[c + 2],
    points[b], points[b + 1], points[b + 2],
    points[d], points[d + 1], points[d + 2],
  ) / 6;
}
