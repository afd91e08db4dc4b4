// The phases of Polylla on a whole mesh, or on a piece of one.
import {
  CELL_TYPES,
  PhaseClock,
  blockLength,
  countVertices,
  indicesWhere,
  joinBlocks,
  keepSpecimen,
  selectCells,
  withLeaders,
  type CellBlock,
  type Mesh,
} from '@meshpipe/core/internal';
import { faceOf } from '@meshpipe/directed-edge';
import { triangulateMesh } from '@meshpipe/geometry';
import { TriangleHalfedges, type Halfedge } from '@meshpipe/halfedge';
import { orientTriangles, type Triangles } from '@meshpipe/refinement/internal/kernels';
import { compactBackend, plainBackend } from './backends.js';
import { polygonBlock, trianglesOfPolygons } from './blend.js';
import { classCells } from './class-cells.js';
import { unlabelled, type Labelled } from './edge-classes.js';
import { fixBorders, fixInterfaces } from './fixed-edges.js';
import { OpenEdges, waitingLines } from './open-edges.js';
import { nothingToMap, type Repair, type Settings } from './options.js';
import { NO_SECONDS, type Tally } from './report.js';
import { Tracer, type Polygons } from './tracer.js';

const NO_NUMBERS = new Float64Array(0);
/** So few that a region is still in the cache when it is repaired. */
const SEEDS_PER_BATCH = 256;

/** Its cells are over the vertices of the input. */
export interface PolygonizedPiece {
  readonly settled: CellBlock[];
  /** What must meet the cells of other pieces first. */
  readonly waiting: CellBlock[];
  readonly tips: Uint32Array;
  /** With `map`, as from `withLeaders`. */
  readonly memberships?: Float64Array;
  readonly tally: Tally;
}

/** The triangles with their halfedges, the fixed edges marked, and the cells that are no faces. */
function connect(input: Mesh, open: Uint8Array, { ignore, map }: Settings) {
  const mesh = triangulateMesh(input);
  if (map && mesh !== input) throw nothingToMap();
  const triangles = orientTriangles(mesh);
  const others = mesh.cells.filter(({ type }) => CELL_TYPES[type].dimension < 2);
  const halfedges = new TriangleHalfedges(triangles.block.indices, countVertices(mesh));
  const labelled = unlabelled(halfedges, mesh.positions);
  const openEdges = new OpenEdges(labelled, triangles.block, open);
  const nonManifoldEdges = fixBorders(labelled, openEdges.newBorders(), triangles.flat);
  const guarded = fixInterfaces(labelled, triangles, others, ignore);
  return { triangles, others, labelled, openEdges, nonManifoldEdges, guarded };
}

/** @returns How many regions needed repair. */
function traceRegions(
  tracer: Tracer,
  seeds: Int32Array,
  method: Repair,
  clock: PhaseClock<keyof typeof NO_SECONDS>,
): number {
  let repaired = 0;
  for (let start = 0; start < seeds.length; start += SEEDS_PER_BATCH) {
    const nonSimple = tracer.traverse(seeds.subarray(start, start + SEEDS_PER_BATCH));
    clock.end('traversal');
    for (const seed of nonSimple) tracer.repair(seed as Halfedge, method);
    repaired += nonSimple.length;
    clock.end('repair');
  }
  return repaired;
}

function polygonCells(labelled: Labelled, polygons: Polygons, source: Triangles, map: boolean) {
  const block = polygonBlock(labelled, polygons, source.block);
  if (!map) return { block, memberships: undefined };
  const groups = trianglesOfPolygons(labelled, polygons);
  return withLeaders(block, groups, source.block.cellNumbers, source.dropped.cellNumbers);
}

function specimens(): object {
  const labelled = unlabelled(new TriangleHalfedges(new Uint32Array(0), 0), NO_NUMBERS);
  const { block } = orientTriangles({ positions: NO_NUMBERS, vertexAttributes: [], cells: [] });
  return [new Tracer(labelled), new OpenEdges(labelled, block, new Uint8Array(0))];
}

function compactSpecimen(): object {
  return compactBackend(unlabelled(new TriangleHalfedges(new Uint32Array(0), 0), NO_NUMBERS));
}

/**
 * @param input With `map`, its triangles must have numbers.
 * @param open 1 for each vertex that another piece holds too.
 */
export function polygonizePiece(
  input: Mesh,
  open: Uint8Array,
  settings: Settings,
): PolygonizedPiece {
  const clock = new PhaseClock(NO_SECONDS);
  const { triangles, others, labelled, openEdges, ...found } = connect(input, open, settings);
  const backend = settings.compact ? compactBackend(labelled) : plainBackend(labelled);
  clock.end('adjacency');

  const allSeeds = backend.label(triangles.longest);
  const waits = openEdges.waitingFaces();
  const waiting = indicesWhere(waits);
  const seeds =
    waiting.length > 0 ? allSeeds.filter((h) => !waits[faceOf(h as Halfedge)]) : allSeeds;
  clock.end('label');

  const tracer = new Tracer(backend.walked);
  const nonSimpleRegions = traceRegions(tracer, backend.halfedgesAt(seeds), settings.repair, clock);

  const polygons = backend.finish(tracer.polygons());
  const tips = tracer.tips.view();
  const lines = (doWait: 0 | 1): CellBlock[] =>
    others.map((block) => selectCells(block, indicesWhere(waitingLines(block, open), doWait)));
  const cells = settings.classes
    ? undefined
    : polygonCells(labelled, polygons, triangles, settings.map);
  const settled = cells
    ? [...lines(0), cells.block]
    : classCells(labelled, indicesWhere(waits, 0), tips);
  const counts = {
    triangles: waits.length - waiting.length,
    regions: seeds.length,
    polygons: polygons.offsets.length - 1,
    nonSimpleRegions,
    barrierTips: tips.length,
    pinches: tracer.pinchCount,
    nonManifoldEdges: found.nonManifoldEdges,
    turnedTriangles: triangles.turnedCount,
    flatTriangles: triangles.flat.filter((face) => !waits[face]).length,
    droppedTriangles: blockLength(triangles.dropped),
  };
  keepSpecimen(specimens);
  if (settings.compact) keepSpecimen(compactSpecimen);
  return {
    settled: joinBlocks(settled),
    waiting: joinBlocks([...lines(1), openEdges.remembering(triangles.block, waiting)]),
    tips,
    memberships: cells?.memberships,
    tally: {
      counts,
      seconds: clock.seconds,
      mostTipsInRegion: tracer.mostTipsInRegion,
      guarded: found.guarded,
    },
  };
}
