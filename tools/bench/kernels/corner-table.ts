// The tables of a Delaunay mesh. Prints the seconds of each builder that is named or, for `sot`, the
// references a cell and the cells that a look-up visits.
import { createMesh } from '@meshpipe/core';
import { randomAt } from '@meshpipe/core/internal';
import { createTetraTable, type OppositeBuilder } from '@meshpipe/corner-table';
import { buildTetraVot, type TetraSot } from '@meshpipe/corner-table/internal';
import { tetrahedralizePoints } from '@meshpipe/polyhedral';
import { timeCall } from '../kernel-time.js';

/** They give about as many tetrahedra as the larger mesh of Gurung and Rossignac has. */
const POINTS = 185_000;

const mesh = tetrahedralizePoints(
  createMesh(new Float64Array(3 * POINTS).map((_, i) => randomAt(1, i))),
);

if (process.argv[2] === 'sot') {
  const table = createTetraTable(mesh, { form: 'sot' }).table as TetraSot;
  let visits = 0;
  for (let corner = 0; corner < 4 * table.tetraCount; corner++) {
    table.vertex(corner);
    visits += table.lastVisits;
  }
  console.log(table.byteLength / 4 / table.tetraCount, visits / 4 / table.tetraCount);
} else {
  for (const builder of process.argv.slice(2)) {
    timeCall(() => buildTetraVot(mesh, mesh.cells[0].indices, builder as OppositeBuilder));
  }
}
