import {
  boundsOf,
  countCells,
  countVertices,
  diagonalOf,
  numberCells,
  withoutNumbers,
  withoutScratch,
  type Mesh,
} from '@meshpipe/core/internal';
import { hasSolids } from '@meshpipe/geometry/internal';
import { windMesh } from '@meshpipe/topology/internal';
import { removeHandlesMesh } from '../handles/remove-mesh.js';
import { withOnlyCutMarks } from '../holes/cut-marks.js';
import { fillHolesMesh } from '../holes/fill-mesh.js';
import { snapGapsMesh, type SnapOptions } from '../snap/snap-mesh.js';
import { joinVertices, weldMesh } from '../weld/weld-mesh.js';
import { cleanMesh } from './clean.js';
import { cutMesh } from './cut.js';
import { checkRepairOptions, removesHandles, type RepairOptions } from './options.js';
import { RepairRecord, type RepairReport } from './record.js';
import { separateMesh } from './separate.js';
import { withStoredVertices } from './stored-vertices.js';

function clean(source: Mesh, record: RepairRecord): Mesh {
  const mesh = numberCells(source);
  const { edited, summary } = cleanMesh(mesh);
  record.addFindings(summary);
  return edited?.mesh ?? mesh;
}

function weldAndClean(source: Mesh, weld: boolean): { mesh: Mesh; record: RepairRecord } {
  const record = new RepairRecord();
  const welded = weld
    ? joinVertices({ ...source, cells: source.cells.map(withStoredVertices) })
    : withoutNumbers(source);
  record.add({ weldedVertices: countVertices(source) - countVertices(welded) });
  const mesh = clean(welded, record);
  return record.isWeldHarmful ? weldAndClean(source, false) : { mesh, record };
}

function snapGaps(source: Mesh, options: SnapOptions, record: RepairRecord): Mesh {
  const { mesh, report } = snapGapsMesh(source, options);
  record.addSnaps(report);
  return mesh === source ? source : clean(withoutScratch(mesh), record);
}

function cutToManifold(source: Mesh, record: RepairRecord): Mesh {
  let mesh = source;
  for (const round of record.rounds()) {
    if (round.orients) {
      const wound = windMesh(mesh, { outward: false, notes: true });
      record.add({ flippedFaces: wound.report.flippedFaces });
      mesh = wound.mesh;
    }
    const { edited, summary } = cutMesh(mesh, round);
    record.addCuts(summary);
    mesh = edited?.mesh ?? mesh;
  }
  return withoutNumbers(withOnlyCutMarks(mesh));
}

function closeSurface(manifold: Mesh, options: RepairOptions, record: RepairRecord): Mesh {
  const filled = fillHolesMesh(manifold, { maxHole: options.maxHole });
  record.addHoles(filled.report);
  const closed = withoutScratch(filled.mesh);
  const plain = removesHandles(options) ? removeHandlesMesh(closed, options) : undefined;
  if (plain) record.add(plain.report);
  const outward = windMesh(plain?.mesh ?? closed, { outward: true });
  record.addLastOrientation(outward.report);
  return outward.mesh;
}

function repairSurface(source: Mesh, options: RepairOptions): { mesh: Mesh; record: RepairRecord } {
  const { weld = true, snap } = options;
  const { mesh, record } = weldAndClean(source, weld);
  const joined =
    snap === undefined ? mesh : snapGaps(mesh, { distance: snap, sparesCuts: weld }, record);
  return { mesh: closeSurface(cutToManifold(joined, record), options, record), record };
}

/** The faces of a volume mesh mark facets of its cells, and must stay on them. */
function repairVolume(source: Mesh, { weld = true }: RepairOptions) {
  const mesh = weld ? weldMesh(source) : source;
  const record = new RepairRecord();
  record.add({
    weldedVertices: countVertices(source) - countVertices(mesh),
    collapsedCells: countCells(source) - countCells(mesh),
  });
  return { mesh, record };
}

/**
 * Makes a surface an oriented manifold: welds it, drops collapsed cells and repeated faces, cuts it
 * where it branches or pinches, fills holes, and turns solids outward. A volume is only welded.
 * @returns `source` itself if it was sound.
 */
export function repairMesh(
  source: Mesh,
  options: RepairOptions = {},
): { mesh: Mesh; report: RepairReport } {
  checkRepairOptions(options);
  const { mesh, record } = (hasSolids(source) ? repairVolume : repairSurface)(source, options);
  const repaired = record.isUnchanged ? source : mesh;
  if (!options.separate) return { mesh: repaired, report: record.report };
  const apart = separateMesh(repaired, diagonalOf(boundsOf(repaired.positions)));
  record.add({ separatedVertices: apart.moved });
  return { mesh: apart.mesh, report: record.report };
}
