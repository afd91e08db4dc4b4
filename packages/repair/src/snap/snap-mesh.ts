import {
  boundsOf,
  gatherAttributes,
  findAttribute,
  parseLength,
  resolveLength,
  type Length,
  type Mesh,
} from '@meshpipe/core/internal';
import { Faces } from '../holes/faces.js';
import { tidyEdit } from '../holes/fill-mesh.js';
import { GapCloser, type GapLimits } from './close-gaps.js';
import type { Joint } from './match.js';
import { rebuildMesh } from './rebuild.js';
import { Rings } from './rings.js';

export interface SnapOptions {
  /** The widest gap to close. */
  readonly distance: Length;
  /** Leaves edges that coincide. After a weld, only a cut has edges like that. */
  readonly sparesCuts?: boolean;
}

/** The `allows` of `sparesCuts`. */
export const isGap = (joints: readonly Joint[]): boolean =>
  joints.some(({ gap, host }) => gap > 0 || host !== undefined);

export interface SnapReport {
  /** Border vertices that became one with another. */
  readonly verticesSnapped: number;
  /** Border edges that took a vertex in, at a T-junction. */
  readonly edgesSplit: number;
}

export const NO_SNAPS: SnapReport = { verticesSnapped: 0, edgesSplit: 0 };

export const countSnaps = (report: SnapReport): number =>
  report.verticesSnapped + report.edgesSplit;

/** Patches often meet at a seam of the texture or at a crease, where each side needs its own. */
const SIDED_ATTRIBUTES = ['uv', 'normal'];

export function withSeamsOnCorners(mesh: Mesh): Mesh {
  const moved = mesh.vertexAttributes.filter(({ name }) => SIDED_ATTRIBUTES.includes(name));
  const cells = mesh.cells.map((block) => {
    const missing = moved.filter(({ name }) => !findAttribute(block.cornerAttributes, name));
    const added = gatherAttributes(missing, block.indices);
    return { ...block, cornerAttributes: [...block.cornerAttributes, ...added] };
  });
  const vertexAttributes = mesh.vertexAttributes.filter((one) => !moved.includes(one));
  return { ...mesh, vertexAttributes, cells };
}

/** @returns `mesh` itself if nothing was snapped. Otherwise its vertices keep their indices. */
export function snapPart(
  mesh: Mesh,
  faces: Faces,
  reach: number,
  limits: GapLimits = {},
): { mesh: Mesh; report: SnapReport } {
  const rings = new Rings(faces);
  const closer = new GapCloser(rings, limits);
  closer.closeAll(reach);
  const { verticesSnapped, edgesSplit } = closer.gluer;
  const report: SnapReport = { verticesSnapped, edgesSplit };
  return { mesh: countSnaps(report) > 0 ? rebuildMesh(mesh, rings) : mesh, report };
}

/**
 * Closes gaps and T-junctions, whatever the winding: a border vertex goes to one across the gap,
 * or into a border edge there. No vertex is made, and a manifold stays one.
 * @returns `mesh` itself if nothing was snapped.
 */
export function snapGapsMesh(mesh: Mesh, options: SnapOptions): { mesh: Mesh; report: SnapReport } {
  const reach = resolveLength(parseLength(options.distance, '--snap'), boundsOf(mesh.positions));
  const sided = withSeamsOnCorners(mesh);
  const allows = options.sparesCuts ? isGap : undefined;
  const { mesh: snapped, report } = snapPart(sided, new Faces(sided), reach, { allows });
  return { mesh: snapped === sided ? mesh : tidyEdit(mesh, snapped), report };
}
