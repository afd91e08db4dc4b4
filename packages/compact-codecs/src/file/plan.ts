import { MeshpipeError, isEmptyBounds, type Bounds } from '@meshpipe/core/internal';
import { gridOver, type Grid } from '../piece/grid.js';
import type { Plan } from './encode-chunk.js';
import type { CompressOptions } from './options.js';
import type { AttributeRanges } from './round-attributes.js';

/** Below this, a step has too few digits to place the far side of the box. */
const LEAST_STEP = 2 ** -1022;

function gridFor(bounds: Bounds, bits: number | undefined): Grid | undefined {
  if (bits === undefined || isEmptyBounds(bounds)) return undefined;
  const grid = gridOver(bounds, bits);
  const reach = Math.max(...grid.origin) + grid.step * (2 ** bits - 1);
  if (grid.step >= LEAST_STEP && Number.isFinite(reach)) return grid;
  const advice = 'scale it, or leave out --bits';
  throw new MeshpipeError('input', `the mesh is too large or too small for a grid; ${advice}`);
}

/** The choices for a whole mesh. `bounds` matter only with `bits`, and `ranges` with `attributeBits`. */
export function planFor(options: CompressOptions, bounds: Bounds, ranges: AttributeRanges): Plan {
  const { codec, bits, attributeBits, stats } = options;
  const attributeSteps = attributeBits === undefined ? [] : ranges.steps(attributeBits);
  return { codec, grid: gridFor(bounds, bits), attributeSteps, stats };
}
