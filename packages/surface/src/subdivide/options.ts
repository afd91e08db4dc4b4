import {
  MeshpipeError,
  blockLength,
  checkChoice,
  dimensionOf,
  type Mesh,
} from '@meshpipe/core/internal';
import { resolveLevels } from '@meshpipe/incidence/internal/kernels';
import { checkAngle } from '../calculus/checks.js';

const SCHEMES = ['midpoint', 'loop', 'catmull-clark', 'quad', 'edge-quad'] as const;

export type SubdivisionScheme = (typeof SCHEMES)[number];

export interface SubdivideOptions {
  /** Default: `midpoint`. */
  readonly scheme?: SubdivisionScheme;
  /** Default: 1. */
  readonly levels?: number;
  /** Keeps the edges where faces turn by more degrees. `midpoint` and `quad` keep all anyway. */
  readonly featureAngle?: number;
}

export interface SubdivideSettings extends SubdivideOptions {
  readonly scheme: SubdivisionScheme;
  readonly levels: number;
}

export interface Level extends SubdivideSettings {
  readonly isLast: boolean;
}

export function resolveSubdivide(options: SubdivideOptions): SubdivideSettings {
  const { scheme = 'midpoint', featureAngle } = options;
  checkChoice('--scheme', scheme, SCHEMES);
  checkAngle('--feature-angle', featureAngle);
  return { scheme, levels: resolveLevels(options), featureAngle };
}

/** About how many cells all the levels make. */
export function estimateCells(mesh: Mesh, { scheme, levels }: SubdivideSettings): number {
  const ofFaces = scheme === 'edge-quad' ? 2 : 4;
  let count = 0;
  for (const block of mesh.cells) {
    count += blockLength(block) * [1, 2, ofFaces, 8][dimensionOf(block.type)] ** levels;
  }
  return count;
}

export function refuseInnerRings(mesh: Mesh): void {
  if (!mesh.cells.some(({ loopStarts }) => loopStarts?.includes(1))) return;
  const advice = 'cut it into triangles first';
  throw new MeshpipeError('input', `a polygon with a hole has no centre for quads; ${advice}`);
}
