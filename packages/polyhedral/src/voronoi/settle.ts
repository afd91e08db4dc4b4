// What a piece of the Delaunay mesh can finish. A cluster that has a face on the piece's border may
// go on beyond it, so its node is unsure. A site waits until it has all its tetrahedra, and all
// their nodes are sure. Clusters are carried whole, so what is left behind never joins one later.
import {
  NONE,
  findAttribute,
  gatherRows,
  indicesWhere,
  scratchAttribute,
  scratchName,
  type Submesh,
} from '@meshpipe/core/internal';
import {
  defineSweep,
  keepCells,
  type Carried,
  type SweepPiece,
  type SweepResult,
  type VertexNames,
} from '@meshpipe/stream/internal';
import { diagramOf, traceCells, type Diagram } from './cells.js';
import type { Domain } from './domain.js';

/** On the corners of a carried tetrahedron: 1 where the site has its cell. */
const TRACED = 'traced';
/** The table, the centres and the cells, beside what the driver needs, for each byte of a piece. */
const EXPANSION = 24;

/** 1 for each site that needs no cell from this piece. */
function finishedSites({ source, primal: { sites, isFar } }: Diagram): Uint8Array {
  const isFinished = isFar.slice();
  const marks = findAttribute(source.cells[0].cornerAttributes, scratchName(TRACED))?.values;
  if (marks) for (let at = 0; at < sites.length; at++) isFinished[sites[at]] |= marks[at];
  return isFinished;
}

function unsureNodes(
  { primal: { sites, opposites }, nodes }: Diagram,
  open: Uint8Array,
): Uint8Array {
  const isUnsure = new Uint8Array(nodes.nodeOf.length);
  for (let corner = 0; corner < sites.length; corner++) {
    if (opposites[corner] !== corner) continue;
    const isOnBorder = open[sites[corner ^ 1]] & open[sites[corner ^ 2]] & open[sites[corner ^ 3]];
    isUnsure[nodes.nodeOf[corner >> 2]] |= isOnBorder;
  }
  return isUnsure;
}

/** Adds the sites of the flagged nodes to `siteFlags`. */
function flagSites(
  { primal: { sites }, nodes: { nodeOf } }: Diagram,
  nodeFlags: Uint8Array,
  siteFlags: Uint8Array,
): Uint8Array {
  for (let at = 0; at < sites.length; at++) siteFlags[sites[at]] |= nodeFlags[nodeOf[at >> 2]];
  return siteFlags;
}

/** Adds the nodes of the flagged sites to `nodeFlags`. */
function flagNodes(
  { primal: { sites }, nodes: { nodeOf } }: Diagram,
  siteFlags: Uint8Array,
  nodeFlags: Uint8Array,
): Uint8Array {
  for (let at = 0; at < sites.length; at++) nodeFlags[nodeOf[at >> 2]] |= siteFlags[sites[at]];
  return nodeFlags;
}

function carry(diagram: Diagram, isWaiting: Uint8Array, isUnsure: Uint8Array): Carried {
  const {
    source,
    primal: { sites },
    nodes: { nodeOf },
  } = diagram;
  const isCarried = gatherRows(flagNodes(diagram, isWaiting, isUnsure.slice()), 1, nodeOf);
  const marks = new Uint8Array(sites.length);
  const ghosts = new Uint8Array(nodeOf.length).fill(1);
  for (let at = 0; at < sites.length; at++) {
    marks[at] = 1 - isWaiting[sites[at]];
    ghosts[at >> 2] &= marks[at];
  }
  const marked = { ...source.cells[0], cornerAttributes: [scratchAttribute(TRACED, 1, marks)] };
  return {
    ...keepCells({ ...source, cells: [marked] }, isCarried),
    ghosts: gatherRows(ghosts, 1, indicesWhere(isCarried)),
  };
}

/** Names by their place the corners that cells of another piece may have too. */
function nameCorners(diagram: Diagram, cells: Submesh, isTraced: Uint8Array): VertexNames {
  const { isFar } = diagram.primal;
  const isElsewhere = isTraced.map((flag, site) => 1 - (flag | isFar[site]));
  const isShared = flagNodes(diagram, isElsewhere, new Uint8Array(diagram.nodes.nodeOf.length));
  const rows = Float64Array.from(cells.mesh.positions);
  for (let corner = 0; corner < cells.sources.length; corner++) {
    const node = cells.sources[corner];
    if (node < isShared.length && !isShared[node]) rows[3 * corner] = NaN;
  }
  return { by: 'numbers', width: 3, rows };
}

function settleCells({ mesh, open }: SweepPiece, domain: Domain): SweepResult<never> {
  if (mesh.cells.length === 0) return {};
  const diagram = diagramOf(mesh, domain);
  const isFinished = finishedSites(diagram);
  const isUnsure = unsureNodes(diagram, open);
  const isHeld = flagSites(diagram, isUnsure, open.slice());
  const isWaiting = isHeld.map((flag, site) => flag & (1 - isFinished[site]));
  const isTraced = isHeld.map((flag, site) => 1 - (flag | isFinished[site]));
  const carried = carry(diagram, isWaiting, isUnsure);
  const cells = traceCells(diagram, indicesWhere(isTraced));
  if (cells.sources.length === 0) return { carried };
  const sources = new Int32Array(cells.sources.length).fill(NONE);
  const names = nameCorners(diagram, cells, isTraced);
  return { settled: { mesh: cells.mesh, sources, names }, carried };
}

export const voronoiSweep = defineSweep(
  import.meta.url,
  'voronoiSweep',
  settleCells,
  (_, bytes) => EXPANSION * bytes,
);
