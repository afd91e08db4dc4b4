// One round of cutting to manifold. Faces are joined in pairs across their edges, and each fan that
// this makes gets a vertex of its own. Rounds only ever split vertices, so none undoes another.
import {
  cellScratchFlags,
  countCells,
  countVertices,
  findRoot,
  gatherRows,
  membersOf,
  range,
  readCellScratch,
  type Mesh,
  type Submesh,
} from '@meshpipe/core/internal';
import {
  ALL_MARKED,
  CLOSED,
  PATCH_ID,
  PATCH_TRAITS,
  cellNumbersOf,
} from '@meshpipe/topology/internal';
import { joinSides } from './fans.js';
import { EdgePairer, type Kinship, type Pairing } from './pairing.js';
import { splitVertices, type SplitCounts } from './split-vertices.js';
import { storedEdgesOf } from './stored-vertices.js';
import { countOwnCells, surfaceOf, withoutCells, withoutOrphans, type Surface } from './surface.js';

export interface CutOptions {
  readonly pairing: Pairing;
  /** Whether to drop the open patches whose faces may all be walls. */
  readonly dropsWalls: boolean;
}

export interface CutSummary extends SplitCounts {
  readonly wallFaces: number;
  /** As in `Faults`: what may be left for another round, and the borders that there may be now. */
  readonly clashes: number;
  readonly branches: number;
  readonly borders: number;
}

export const NO_CUTS: CutSummary = {
  copies: 0,
  restored: 0,
  wallFaces: 0,
  clashes: 0,
  branches: 0,
  borders: 0,
};

function withoutWalls(mesh: Mesh): Mesh {
  const isWall = (traits: number): number =>
    Number((traits & (ALL_MARKED | CLOSED)) === ALL_MARKED);
  return withoutCells(mesh, cellScratchFlags(mesh, PATCH_TRAITS).map(isWall));
}

function kinshipOf({ mesh, sides }: Surface): Kinship {
  return {
    numbers: cellNumbersOf(mesh),
    patches: readCellScratch(mesh, PATCH_ID, new Float64Array(countCells(mesh))),
    traits: cellScratchFlags(mesh, PATCH_TRAITS),
    storedEdges: storedEdgesOf(mesh, sides)?.edgeOf,
  };
}

function joinFaces(surface: Surface, kinship: Kinship, pairing: Pairing) {
  const { sides, edges, wholeVertices } = surface;
  const { origins, cellOf } = sides;
  const { starts, members } = edges.sides;
  const fans = range(0, origins.length);
  const branching: Uint32Array[] = [];
  let clashes = 0;
  let unpaired = 0;
  const join = (a: number, b: number): void => {
    joinSides(sides, fans, a, b);
    if (origins[a] === origins[b]) clashes++;
    unpaired -= 2;
  };
  const pairer = new EdgePairer(surface, kinship, join);
  for (let edge = 0; edge < edges.count && edges.ends[2 * edge] < wholeVertices; edge++) {
    const size = starts[edge + 1] - starts[edge];
    unpaired += size;
    if (size === 2) {
      const a = members[starts[edge]];
      const b = members[starts[edge] + 1];
      // A clash inside a patch is the seam of one that is not orientable.
      const isSeam =
        origins[a] === origins[b] && kinship.patches[cellOf[a]] === kinship.patches[cellOf[b]];
      if (!isSeam) join(a, b);
    } else if (size > 2) {
      branching.push(membersOf(edges.sides, edge));
      pairer.pair(branching[branching.length - 1], pairing);
    }
  }
  return { fans, branching, clashes, borders: unpaired };
}

/** Whether more than two sides of an edge share a fan at each end, as far as can be seen here. */
function mayStayBranching(
  { sides, wholeVertices }: Surface,
  fans: Uint32Array,
  along: Uint32Array,
) {
  const { origins, targets, next } = sides;
  return [origins[along[0]], targets[along[0]]].every((end) => {
    if (end >= wholeVertices) return true;
    const roots = along.map((side) => findRoot(fans, origins[side] === end ? side : next[side]));
    return roots.sort().some((root, at) => root === roots[at + 2]);
  });
}

/**
 * The faces must be oriented, with patch notes, if any edge clashes or branches.
 * @param owned A flag for each vertex that has all its faces here: 1 if it is counted here.
 */
export function cutMesh(
  source: Mesh,
  { pairing, dropsWalls }: CutOptions,
  owned: Uint8Array = new Uint8Array(countVertices(source)).fill(1),
): { edited?: Submesh; summary: CutSummary } {
  const mesh = dropsWalls ? withoutWalls(source) : source;
  const surface = surfaceOf(mesh, owned.length);
  const kinship = kinshipOf(surface);
  const { fans, branching, ...left } = joinFaces(surface, kinship, pairing);
  const { split, ...counts } = splitVertices(surface, fans, kinship.numbers, owned);
  const summary = {
    ...counts,
    ...left,
    wallFaces: countOwnCells(source) - countOwnCells(mesh),
    branches: branching.filter((along) => mayStayBranching(surface, fans, along)).length,
  };
  if (mesh === source) return { edited: split, summary };
  const kept = withoutOrphans(source, split?.mesh ?? mesh);
  const sources = split ? gatherRows(split.sources, 1, kept.sources) : kept.sources;
  return { edited: { mesh: kept.mesh, sources }, summary };
}
