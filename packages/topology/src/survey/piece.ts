import {
  CELL_TYPES,
  concatArrays,
  countVertices,
  createMesh,
  flagsAt,
  keepSpecimen,
  setFlags,
  type CellBlock,
  type Mesh,
  type Point,
} from '@meshpipe/core/internal';
import { RadialOrder } from '@meshpipe/nonmanifold/internal';
import { blocksOfDimension, facesOf, plainBlocks, type Faces } from './faces.js';
import { describeStars, findFans, findLoops } from './fans.js';
import { Findings, type Counts, type Fault } from './findings.js';
import { surveyPatches } from './patches.js';
import { Relation, tallyOf, type Partition, type Tally } from './relation.js';
import { Standing } from './standing.js';
import { countEdges, countFaces, findRepeats, noteEdgeFaults } from './surface.js';
import { countWiresAt, findComponents, surveyVertices, type Uses } from './vertices.js';
import { skeletonOf, surveyVolume } from './volume.js';
import { findWires, surveyWires } from './wires.js';

export const RELATIONS = [
  'components',
  'wireWebs',
  'loops',
  'patches',
  'edgeComponents',
  'orientedSurfaces',
  'bodies',
] as const;

export type RelationName = (typeof RELATIONS)[number];

export interface SurveySettings {
  /** How many faults of each kind to list. */
  readonly list: number;
  /** Volumes are summed about it. */
  readonly origin: Point;
}

export interface PieceSurvey {
  readonly counts: Counts;
  readonly greatestValence: number;
  readonly faults: readonly Fault[];
  readonly tallies: Readonly<Record<RelationName, Tally>>;
}

interface Layers {
  /** Every face, and every facet of a solid. */
  readonly all: Faces;
  /** Those on the outside. */
  readonly outer: Faces;
  readonly bodies: Partition;
}

function peel(mesh: Mesh, blocks: CellBlock[], standing: Standing, findings: Findings): Layers {
  const solids = blocksOfDimension(blocks, 3);
  const faceBlocks = blocksOfDimension(blocks, 2);
  if (solids.length === 0) {
    const faces = facesOf(mesh, faceBlocks);
    return { all: faces, outer: faces, bodies: new Relation(0).partition() };
  }
  const skeleton = skeletonOf(mesh, solids, faceBlocks);
  const { surface, bodies } = surveyVolume(solids, skeleton, standing, findings);
  return { all: skeleton.faces, outer: facesOf(mesh, surface), bodies };
}

const cornersOf = (blocks: readonly CellBlock[]): Uint32Array =>
  concatArrays([new Uint32Array(0), ...blocks.map(({ indices }) => indices)]);

function findUses(mesh: Mesh, all: Faces, others: CellBlock[], wires: Uint32Array): Uses {
  const vertexCount = countVertices(mesh);
  const isOnFace = flagsAt(all.edges.ends, vertexCount);
  const curved = mesh.cells.filter(({ type }) => CELL_TYPES[type].linear !== type);
  return {
    isOnFace,
    isCorner: setFlags(isOnFace.slice(), cornersOf(others)),
    isNode: flagsAt(cornersOf(curved), vertexCount),
    wireCounts: countWiresAt(wires, vertexCount),
  };
}

function specimens(): object {
  const mesh = createMesh();
  const findings = new Findings(mesh.positions, new Standing(mesh), 0);
  findings.counts.volume = 0.5;
  return [findings, new Standing(mesh), new Relation(0), new RadialOrder()];
}

/** All that can be said of a piece. `marks` are as in `Findings`. */
export function surveyPiece(
  mesh: Mesh,
  standing: Standing,
  { list, origin }: SurveySettings,
): { survey: PieceSurvey; marks: Uint8Array } {
  const { positions } = mesh;
  const findings = new Findings(positions, standing, list);
  const { counts } = findings;
  const blocks = plainBlocks(mesh);
  const { all, outer, bodies } = peel(mesh, blocks, standing, findings);

  const surface = { faces: outer, positions, originalOf: findRepeats(outer), standing };
  countFaces(surface, origin, findings);
  noteEdgeFaults(surface, findings);
  counts.surfaceEdges = countEdges(outer.edges, standing);
  counts.edges = all === outer ? counts.surfaceEdges : countEdges(all.edges, standing);

  const wires = findWires(cornersOf(blocksOfDimension(blocks, 1)), all.edges);
  const others = [0, 1, 3].flatMap((dimension) => blocksOfDimension(blocks, dimension));
  const uses = findUses(mesh, all, others, wires);
  const fanParents = findFans(outer);
  surveyVertices(describeStars(surface, fanParents), uses, standing, findings);

  const tallies = {
    components: tallyOf(findComponents(outer, others, uses, standing)),
    wireWebs: tallyOf(surveyWires(wires, standing, findings)),
    loops: tallyOf(findLoops(surface, fanParents)),
    bodies: tallyOf(bodies),
    ...surveyPatches(surface, findings),
  };
  keepSpecimen(specimens);
  const { greatestValence, marks } = findings;
  return { survey: { counts, greatestValence, faults: findings.faults(), tallies }, marks };
}
