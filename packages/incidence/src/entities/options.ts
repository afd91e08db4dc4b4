import { MeshpipeError } from '@meshpipe/core';
import { checkOrdering, type Ordering } from '../tables/reference-cells.js';

export interface EntitiesOptions {
  /**
   * Each is two dimensions such as `3-1`, or `facet-neighbors` or `edge-neighbors`. Default: each
   * dimension to the vertices, the cells to each dimension, and the facets to the cells.
   */
  readonly relations?: readonly string[];
  /** Default: `native`. */
  readonly ordering?: Ordering;
  /** Default: `json`. */
  readonly format?: 'json' | 'txt';
}

const RELATION_NAME = /^([0-3]-[0-3]|(facet|edge)-neighbors)$/;

export function checkEntitiesOptions(options: EntitiesOptions): void {
  const { relations = [], ordering = 'native', format = 'json' } = options;
  checkOrdering(ordering);
  const unknown = relations.find((name) => !RELATION_NAME.test(name));
  if (unknown !== undefined) {
    const forms = 'two dimensions such as 3-1, facet-neighbors or edge-neighbors';
    throw new MeshpipeError('usage', `each of --relations must be ${forms}, not "${unknown}"`);
  }
  if (format !== 'json' && format !== 'txt') {
    throw new MeshpipeError('usage', `the format must be json or txt, not "${String(format)}"`);
  }
}

/** The two dimensions of a name such as `3-1`; none for the neighbours. */
export function dimensionsIn(name: string): number[] {
  return name.endsWith('neighbors') ? [] : name.split('-').map(Number);
}

function usualRelations(top: number): string[] {
  const names: string[] = [];
  for (let dimension = 1; dimension <= top; dimension++) names.push(`${dimension}-0`);
  for (let dimension = 1; dimension < top; dimension++) names.push(`${top}-${dimension}`);
  return top > 0 ? [...names, `${top - 1}-${top}`] : names;
}

/** The relations to write for a mesh whose cells have the dimension `top`. */
export function relationsFor({ relations }: EntitiesOptions, top: number): string[] {
  const names = [...new Set(relations ?? usualRelations(top))];
  const misfit = names.find((name) => Math.max(...dimensionsIn(name)) > top);
  if (misfit === undefined) return names;
  const fault = `its cells have dimension ${top}, so it has no relation ${misfit}`;
  throw new MeshpipeError('input', `${fault}; use dimensions from 0 to ${top}`);
}
