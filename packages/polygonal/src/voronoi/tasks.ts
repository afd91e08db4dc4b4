import {
  NONE,
  blockLength,
  concatArrays,
  countVertices,
  createBlock,
  createMesh,
  gatherRows,
  indicesWhere,
  keepSpecimen,
  type Mesh,
} from '@meshpipe/core/internal';
import type { Halfedge } from '@meshpipe/directed-edge';
import { readTriangulation } from '@meshpipe/refinement/internal/kernels';
import {
  defineRingSweep,
  defineSweep,
  keepCells,
  type Carried,
  type SweepPiece,
  type SweepResult,
  type VertexNames,
} from '@meshpipe/stream/internal';
import { traceCells, type CellSettings, type Cells } from './cells.js';
import { Circumcenters } from './circumcenters.js';
import { divideFaces, withCorners, type Division } from './clusters.js';
import { controlVolumes, findFaults } from './control-volumes.js';
import { buildDiagram, type Diagram } from './diagram.js';
import type { Primal } from './primal.js';
import type { Faults } from './report.js';
import { CellTracer } from './tracer.js';

// A piece has lines and then triangles, and its flags for cells are in that order.

/** The diagram and the cells, beside what the driver needs, for each byte of a piece. */
const EXPANSION = 30;
const memory = (_: unknown, bytes: number): number => EXPANSION * bytes;

/** Tells apart corners at one place, as on the two sides of a crack. */
function tagsOfNodes({ mesh, nodes, cornerOf }: Diagram, cells: Cells, numbers: Float64Array) {
  const tags = new Float64Array(nodes.count).fill(NaN);
  for (let face = 0; face < mesh.faceSlots; face++) {
    if (cells.tracedCorners[face] < 3) tags[cornerOf[face]] = 0;
  }
  const tagOfSegment = new Float64Array(nodes.count);
  for (let h = 0 as Halfedge; h < 3 * mesh.faceSlots; h++) {
    if (mesh.isSegment(h))
      tagOfSegment[nodes.firstOf[h]] = numbers[mesh.origin(h)] + numbers[mesh.target(h)];
  }
  for (const node of nodes.stations.view()) tags[node] = tagOfSegment[nodes.segmentOf.values[node]];
  for (let h = 0 as Halfedge; h < 3 * mesh.faceSlots; h++) {
    if (!mesh.isSegment(h)) continue;
    tags[cornerOf[nodes.endOf(h, mesh.origin(h))]] = numbers[mesh.origin(h)];
    tags[cornerOf[nodes.endOf(h, mesh.target(h))]] = numbers[mesh.target(h)];
  }
  return tags;
}

/** Names by their place the corners that cells of another piece may have too. */
function nameCorners(diagram: Diagram, cells: Cells, numbers: Float64Array): VertexNames {
  const { mesh, sources } = cells;
  const tags = tagsOfNodes(diagram, cells, numbers);
  const rows = new Float64Array(mesh.positions);
  for (let corner = 0; corner < sources.length; corner++) {
    const tag = sources[corner] < tags.length ? tags[sources[corner]] : 0;
    rows[3 * corner + 2] = tag;
    if (Number.isNaN(tag)) rows[3 * corner] = NaN;
  }
  return { by: 'numbers', width: 3, rows };
}

/** Lines are only ever context: their pieces are settled with a face. */
function carry(primal: Primal, piece: SweepPiece, division: Division, ghosts: Uint8Array): Carried {
  const { isSettled, isCarried } = division;
  const { indices } = primal.lines;
  const isKept = withCorners(primal.mesh, isCarried, piece.open);
  const lines = new Uint8Array(indices.length / 2).map(
    (_, line) => isKept[indices[2 * line]] & isKept[indices[2 * line + 1]],
  );
  const isDone = isSettled.map((flag, face) => flag | ghosts[face]);
  const cells = concatArrays([lines, isCarried]);
  return {
    ...keepCells(piece.mesh, cells),
    ghosts: gatherRows(concatArrays([lines, isDone]), 1, indicesWhere(cells)),
  };
}

function specimen(): CellTracer {
  const triangle = createMesh([0, 0, 0, 1, 0, 0, 0.5, 1, 0], [createBlock('triangle', [0, 1, 2])]);
  const { mesh } = readTriangulation(triangle);
  return new CellTracer(buildDiagram(mesh, new Circumcenters(mesh)));
}

function settleCells(piece: SweepPiece, settings: CellSettings): SweepResult<never> {
  const primal = readTriangulation(piece.mesh);
  keepSpecimen(specimen);
  const centers = new Circumcenters(primal.mesh);
  const ghosts = piece.ghosts.subarray(blockLength(primal.lines));
  const division = divideFaces(primal.mesh, centers, piece.open, ghosts);
  const carried = carry(primal, piece, division, ghosts);
  if (!division.isSettled.includes(1)) return { carried };
  const diagram = buildDiagram(primal.mesh, centers);
  const cells = traceCells(primal, diagram, division.isSettled, settings);
  const sources = new Int32Array(countVertices(cells.mesh)).fill(NONE);
  const names = nameCorners(diagram, cells, piece.mesh.vertexNumbers as Float64Array);
  return { settled: { mesh: cells.mesh, sources, names }, carried };
}

export const cellSweep = defineSweep(import.meta.url, 'cellSweep', settleCells, memory);

export const volumeSweep = defineRingSweep<{ readonly isWritten: boolean }, Faults>(
  import.meta.url,
  'volumeSweep',
  {
    rings: () => 1,
    memory,
    run(source: Mesh, { isWritten }, owned) {
      const primal = readTriangulation(source);
      const centers = new Circumcenters(primal.mesh);
      keepSpecimen(specimen);
      const lineCount = blockLength(primal.lines);
      const summary = findFaults(primal.mesh, centers, owned.cells.subarray(lineCount));
      if (!isWritten) return { summary };
      const { mesh, faces } = controlVolumes(primal, centers);
      return { summary, edited: { mesh, cellSources: faces.map((face) => lineCount + face) } };
    },
  },
);
