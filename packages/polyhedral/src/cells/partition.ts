// The phases that divide the tetrahedra of a mesh, or of a piece of one, into cells.
import {
  createMesh,
  keepSpecimen,
  type Groups,
  type Mesh,
  type PhaseClock,
} from '@meshpipe/core/internal';
import { buildTetraVot } from '@meshpipe/corner-table/internal';
import { findBarriers, type Barriers } from './barriers.js';
import { measureOf } from './criteria.js';
import { Cutter } from './cutter.js';
import { dropBarriers } from './dropped-barriers.js';
import { findSeeds, labelFaces, unlabelled, type Labelled } from './face-classes.js';
import { fixInterfaces } from './fixed-faces.js';
import { recallFaces } from './open-faces.js';
import type { Repair, Settings } from './options.js';
import { findRegions, orientFlats, type Regions } from './regions.js';
import type { NO_SECONDS } from './report.js';
import { sortTetrahedra } from './tetrahedra.js';

export type Clock = PhaseClock<keyof typeof NO_SECONDS>;

export interface Partition {
  readonly labelled: Labelled;
  readonly regions: Regions;
  readonly barriers: Barriers;
  /** The tetrahedra of each polyhedron. */
  readonly cells: Groups;
  readonly counts: Record<
    'boundaryFaces' | 'foldedFaces' | 'pinches' | 'nonSimplePolyhedra',
    number
  >;
  readonly guarded: string[];
}

function repairRegions(labelled: Labelled, regions: Regions, barriers: Barriers, repair: Repair) {
  if (repair === 'drop') {
    dropBarriers(labelled, barriers.faces);
    return { cells: regions, pinches: 0, nonSimplePolyhedra: 0 };
  }
  const cutter = new Cutter(labelled, regions);
  if (repair !== 'none') for (const face of barriers.middles) cutter.promote(face);
  const cells = cutter.cells(repair === 'full');
  return { cells, pinches: cutter.pinchCount, nonSimplePolyhedra: cutter.nonSimpleCount };
}

function specimens(): object {
  const mesh = createMesh();
  const tetrahedra = sortTetrahedra(mesh);
  const labelled = unlabelled(
    tetrahedra,
    buildTetraVot(mesh, tetrahedra.vertices),
    measureOf('area'),
  );
  const regions = findRegions(labelled, findSeeds(labelled));
  return [regions, findBarriers(labelled, regions), new Cutter(labelled, regions)];
}

/** @param open 1 for each vertex that another piece holds too. */
export function partitionTetrahedra(
  mesh: Mesh,
  open: Uint8Array,
  { criterion, repair, ignore }: Settings,
  clock: Clock,
): Partition {
  const tetrahedra = sortTetrahedra(mesh);
  const table = buildTetraVot(mesh, tetrahedra.vertices);
  clock.end('adjacency');

  const labelled = unlabelled(tetrahedra, table, measureOf(criterion));
  recallFaces(labelled, open);
  const guarded = fixInterfaces(labelled, mesh.cells, ignore);
  const faceCounts = labelFaces(labelled);
  const seeds = findSeeds(labelled);
  clock.end('label');

  const regions = findRegions(labelled, seeds);
  orientFlats(labelled, regions);
  clock.end('traversal');

  const barriers = findBarriers(labelled, regions);
  const { cells, ...cuts } = repairRegions(labelled, regions, barriers, repair);
  clock.end('repair');

  keepSpecimen(specimens);
  return { labelled, regions, barriers, cells, counts: { ...faceCounts, ...cuts }, guarded };
}
