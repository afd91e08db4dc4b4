import type { Mesh } from '@meshpipe/core';
import { triangulateMesh } from '@meshpipe/geometry/internal';
import {
  MOST_CELLS_IN_MEMORY,
  checkCellCount,
  subdivideMesh as splitAtMidpoints,
} from '@meshpipe/incidence/internal/kernels';
import { checkSurface } from '../calculus/faces.js';
import { splitIntoEdgeQuads } from './edge-quads.js';
import { halve } from './halve.js';
import {
  estimateCells,
  refuseInnerRings,
  resolveSubdivide,
  type Level,
  type SubdivideOptions,
} from './options.js';
import type { Split } from './split.js';

/** Loop's rules are for triangles. */
export function forLoop(mesh: Mesh): Mesh {
  checkSurface(mesh);
  return triangulateMesh(mesh);
}

export function splitOnce(mesh: Mesh, level: Level): Split {
  refuseInnerRings(mesh);
  return level.scheme === 'edge-quad' ? splitIntoEdgeQuads(mesh, level) : halve(mesh, level);
}

/**
 * Makes each face several. `loop` and `catmull-clark` tend to a smooth surface; the other schemes
 * move no vertex. Attributes are interpolated linearly.
 */
export function subdivideMesh(mesh: Mesh, options: SubdivideOptions = {}): Mesh {
  const settings = resolveSubdivide(options);
  const { scheme, levels } = settings;
  if (scheme === 'midpoint') return splitAtMidpoints(mesh, settings);
  checkCellCount(estimateCells(mesh, settings), MOST_CELLS_IN_MEMORY, levels);
  let finer = scheme === 'loop' && levels > 0 ? forLoop(mesh) : mesh;
  for (let level = 1; level <= levels; level++) {
    finer = splitOnce(finer, { ...settings, isLast: level === levels }).mesh;
  }
  return finer;
}
