import {
  MeshpipeError,
  PhaseClock,
  blockLength,
  countVertices,
  gatherRows,
  validateMesh,
  type Mesh,
} from '@meshpipe/core/internal';
import { FIXED, SECOND, TERMINAL, type Labelled } from './face-classes.js';
import { resolveSettings, type PolyhedralizeOptions } from './options.js';
import { partitionTetrahedra } from './partition.js';
import { NO_SECONDS } from './report.js';
import { sourceCorner } from './tetrahedra.js';

export type FaceLabelOptions = Pick<PolyhedralizeOptions, 'criterion' | 'repair' | 'ignore'>;

/** Face 4t + k is the one across from corner k of tetrahedron t. */
export interface FaceLabels {
  /** The bits of `FACE_CLASS` for each face, after the repair. */
  readonly classes: Uint8Array;
  /** The largest face of each tetrahedron. */
  readonly largestFaces: Uint32Array;
  /** The terminal-face region of each tetrahedron. */
  readonly regions: Int32Array;
  /** For each region, a tetrahedron at its terminal face. */
  readonly seeds: Uint32Array;
  /** Two vertices for each barrier tip. */
  readonly tips: Uint32Array;
  /** The largest-face propagation path: from `tetrahedron` to the one or two at a terminal face. */
  pathFrom(tetrahedron: number): number[];
}

function followPath({ table, largest, classes }: Labelled, start: number): number[] {
  if (!Number.isInteger(start) || start < 0 || start >= largest.length) {
    throw new MeshpipeError('usage', `there is no tetrahedron ${start} among ${largest.length}`);
  }
  const path = [start];
  for (let face = largest[start]; !(classes[face] & FIXED);) {
    const next = table.opposite(face) >> 2;
    path.push(next);
    if (classes[face] & TERMINAL) break;
    face = largest[next];
  }
  return path;
}

/**
 * What `polyhedralizeMesh` finds out about the faces of a mesh's tetrahedra.
 *
 * @throws MeshpipeError if one repeats a vertex.
 * @example const path = labelTetrahedra(mesh).pathFrom(0);
 */
export function labelTetrahedra(mesh: Mesh, options: FaceLabelOptions = {}): FaceLabels {
  const settings = resolveSettings(options, false);
  validateMesh(mesh);
  const open = new Uint8Array(countVertices(mesh));
  const clock = new PhaseClock(NO_SECONDS);
  const { labelled, regions, barriers } = partitionTetrahedra(mesh, open, settings, clock);
  const { tetrahedra } = labelled;
  const droppedCount = blockLength(tetrahedra.dropped);
  if (droppedCount > 0) {
    throw new MeshpipeError('input', `${droppedCount} tetrahedra repeat a vertex; leave them out`);
  }
  const classes = new Uint8Array(labelled.classes.length);
  labelled.classes.forEach(
    (bits, face) => (classes[sourceCorner(tetrahedra, face)] = bits & ~SECOND),
  );
  return {
    classes,
    largestFaces: Uint32Array.from(labelled.largest, (face) => sourceCorner(tetrahedra, face)),
    regions: regions.regionOf,
    seeds: gatherRows(regions.members, 1, regions.starts.subarray(0, -1)),
    tips: barriers.tips,
    pathFrom: (tetrahedron) => followPath(labelled, tetrahedron),
  };
}
