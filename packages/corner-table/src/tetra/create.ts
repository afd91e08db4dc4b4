import {
  checkChoice,
  countWhere,
  findBlock,
  gatherRows,
  range,
  validateMesh,
  type Mesh,
} from '@meshpipe/core/internal';
import { BUILDERS, buildTetraVot, type OppositeBuilder } from './opposites/build.js';
import { findInverted } from './orient.js';
import { permute } from './permute.js';
import { TetraSot } from './sot.js';
import { sortTetraVot } from './svot.js';
import type { TetraTable } from './table.js';

const FORMS = ['vot', 'svot', 'sot'] as const;

export type TetraForm = (typeof FORMS)[number];

export interface TetraTableOptions {
  /** Default: `vot`. */
  readonly form?: TetraForm;
  /** All give the same table. Default: `bbin-sort`, the fastest. */
  readonly builder?: OppositeBuilder;
}

/** A table, and for each of its vertices, tetrahedra and corners the one of the mesh that it is. */
export interface TetraTableResult {
  readonly table: TetraTable;
  readonly vertexSources: Uint32Array;
  readonly cellSources: Uint32Array;
  readonly cornerSources: Uint32Array;
  /** How many tetrahedra were turned. */
  readonly turnedCells: number;
}

/** Swaps the two middle corners of each flagged tetrahedron. */
function turnCorners(isInverted: Uint8Array): Uint32Array {
  const sources = range(0, 4 * isInverted.length);
  for (let tetra = 0; tetra < isInverted.length; tetra++) {
    sources[4 * tetra + 1] += isInverted[tetra];
    sources[4 * tetra + 2] -= isInverted[tetra];
  }
  return sources;
}

/**
 * A table of the mesh's `tetra` cells, oriented alike and right-handed. Other cells are ignored.
 * @throws MeshpipeError if three tetrahedra share a face, one has a vertex twice, or they cannot
 * be oriented.
 */
export function createTetraTable(
  mesh: Mesh,
  { form = 'vot', builder = 'bbin-sort' }: TetraTableOptions = {},
): TetraTableResult {
  checkChoice('form', form, FORMS);
  checkChoice('builder', builder, Object.keys(BUILDERS));
  validateMesh(mesh);
  const indices = findBlock(mesh, 'tetra')?.indices ?? new Uint32Array(0);
  const given = buildTetraVot(mesh, indices, builder);
  const isInverted = findInverted(given, mesh);
  const turnedCells = countWhere(isInverted);
  const turned = turnCorners(isInverted);
  const oriented = turnedCells > 0 ? permute(given, turned) : given;

  const sorted = form === 'vot' ? undefined : sortTetraVot(oriented);
  const cornerSources = sorted ? gatherRows(turned, 1, sorted.cornerSources) : turned;
  return {
    table: sorted && form === 'sot' ? new TetraSot(sorted.table) : (sorted?.table ?? oriented),
    vertexSources: sorted?.vertexSources ?? range(0, given.vertexCount),
    cellSources: range(0, given.tetraCount).map((tetra) => cornerSources[4 * tetra] >> 2),
    cornerSources,
    turnedCells,
  };
}
