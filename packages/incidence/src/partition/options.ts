import { CELL_TYPES, MeshpipeError, type CellType } from '@meshpipe/core/internal';
import { QUADRATIC_TYPES } from './quadratic.js';

export interface PartitionOptions {
  readonly parts: number;
  /**
   * 1 for an unknown at each vertex. 2 for one on each edge as well, for which the cells become
   * quadratic. Default: that of the cells.
   */
  readonly order?: 1 | 2;
}

export interface PartitionReport {
  readonly parts: number;
  readonly unknowns: number;
  /** Those that more than one part holds. */
  readonly sharedUnknowns: number;
  /** Facets between two parts, each once. */
  readonly sharedFacets: number;
  /** The fewest and the most cells in a part, marked cells aside. */
  readonly minCells: number;
  readonly maxCells: number;
  /** Solids that were inside out. */
  readonly turnedCells: number;
}

export const MOST_PARTS = 2048;

export function checkPartitionOptions({ parts, order }: PartitionOptions): void {
  if (!Number.isInteger(parts) || parts < 1 || parts > MOST_PARTS) {
    const fault = `--parts must be a whole number from 1 to ${MOST_PARTS}, not ${parts}`;
    throw new MeshpipeError('usage', fault);
  }
  if (order !== undefined && order !== 1 && order !== 2) {
    throw new MeshpipeError('usage', `--order must be 1 or 2, not ${String(order)}`);
  }
}

/** A mesh with no cells passes, as any empty one does. */
export function checkEnoughCells(cells: number, parts: number): void {
  if (cells === 0 || cells >= parts) return;
  throw new MeshpipeError('input', `${cells} cells cannot fill ${parts} parts; lower --parts`);
}

/** Whether cells of these types must get nodes on their edges. It refuses those that cannot. */
export function needsEdgeNodes(types: readonly CellType[], order?: number): boolean {
  const quadratic = types.find((type) => CELL_TYPES[type].linear !== type);
  const linear = types.filter((type) => type !== 'vertex' && CELL_TYPES[type].linear === type);
  const refusal = (fault: string) => new MeshpipeError('input', `${fault}; leave --order out`);
  if (order === 1 && quadratic) throw refusal(`its ${quadratic} cells are of order 2`);
  if (order !== 2 || linear.length === 0) return false;
  if (quadratic) throw refusal(`it mixes ${linear[0]} and ${quadratic} cells`);
  const misfit = linear.find((type) => !QUADRATIC_TYPES[type]);
  if (misfit) throw refusal(`${misfit} cells have no form of order 2`);
  return true;
}
