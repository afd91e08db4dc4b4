// The survey of one piece. Everything is decided at vertices, each once, in the round in which its
// star is whole: it is then due. The triangles at the other vertices are carried to the next round.
import {
  Growable,
  MeshCutter,
  NONE,
  findAttribute,
  findRoot,
  indicesWhere,
  range,
  scratchAttribute,
  scratchName,
  unite,
  type Bounds,
  type Mesh,
  type Submesh,
} from '@meshpipe/core/internal';
import type { BrepSettings } from '../options.js';
import { matesOf } from './features.js';
import { describeFlanks, flagCorners } from './flanks.js';
import { flood, type Flood } from './flood.js';
import { FRAGMENT, FragmentTally } from './fragment-rows.js';
import { normalsOf } from './normals.js';
import { cornerOf, sectorsOf, type Sectors } from './sectors.js';
import { distinctTriangles, triangleOf, type Triangles } from './triangles.js';

export interface SurveySettings {
  readonly creaseAngle: number;
  readonly cornerAngle: number;
  /** A height near the mesh, from which volumes count. */
  readonly level: number;
  /** A piece with more flanks tells only its size. */
  readonly mostFlanks: number;
}

export function surveySettings(settings: BrepSettings, { min, max }: Bounds): SurveySettings {
  const { creaseAngle, cornerAngle } = settings;
  return { creaseAngle, cornerAngle, level: min[2] / 2 + max[2] / 2, mostFlanks: Infinity };
}

/** Triangles, each with twice its fragment, plus 1 if it is wound against that. */
export interface Members {
  readonly numbers: Float64Array;
  readonly fragments: Uint32Array;
}

export interface Survey {
  /** Rows of `FRAGMENT`. */
  readonly fragments: Float64Array;
  readonly names: Float64Array;
  /** Pairs of a fragment here and the name of an earlier one, each doubled and with a parity. */
  readonly links: Float64Array;
  /** The triangles that no earlier round has counted. */
  readonly members: Members;
  /** Rows of `FLANK`. */
  readonly flanks: Float64Array;
  /** How many of them are at corners. */
  readonly endCount: number;
  readonly overlaps: number;
}

export interface SurveySize {
  readonly fragments: number;
  readonly flanks: number;
  /** The flanks at corners. A use of an edge has two, unless the edge is closed and smooth. */
  readonly ends: number;
}

export interface Summary {
  readonly size: SurveySize;
  readonly survey?: Survey;
}

/** On cells: twice the name of the fragment that counted it, plus its parity; or NONE. */
const COUNTED_BY = 'countedBy';
/** On corners: 1 if the vertex is still to be looked at. */
const WAITS = 'waits';

/** Slivers that touch wait for each other, because normals are passed through them. */
function waitingVertices({ origins }: Triangles, slivers: Uint32Array, open: Uint8Array) {
  if (slivers.length === 0) return open;
  const parents = range(0, open.length);
  for (const sliver of slivers) {
    unite(parents, origins[3 * sliver], origins[3 * sliver + 1]);
    unite(parents, origins[3 * sliver], origins[3 * sliver + 2]);
  }
  const waits = open.slice();
  for (const vertex of indicesWhere(open)) waits[findRoot(parents, vertex)] = 1;
  return waits.map((_, vertex) => waits[findRoot(parents, vertex)]);
}

/** Divides the corners that earlier rounds have left into the due and the waiting. */
function divideCorners({ block, origins }: Triangles, vertexWaits: Uint8Array) {
  const left = findAttribute(block.cornerAttributes, scratchName(WAITS))?.values;
  const isDue = left ? Uint8Array.from(left) : new Uint8Array(origins.length).fill(1);
  const waits = new Uint8Array(origins.length);
  for (let corner = 0; corner < origins.length; corner++) {
    if (!vertexWaits[origins[corner]]) continue;
    waits[corner] = isDue[corner];
    isDue[corner] = 0;
  }
  return { isDue, waits };
}

function countersOf({ block, numbers }: Triangles): Float64Array {
  const known = findAttribute(block.cellAttributes, scratchName(COUNTED_BY))?.values;
  return known ? Float64Array.from(known) : new Float64Array(numbers.length).fill(NONE);
}

/** Counts each new triangle, and notes that in `countedBy`. The others link two fragments. */
function countTriangles(
  { numbers }: Triangles,
  { fragmentOf, names }: Flood,
  countedBy: Float64Array,
  tally: FragmentTally,
): Pick<Survey, 'links' | 'members'> {
  const links = new Growable(new Float64Array(64));
  const counted = new Float64Array(numbers.length);
  const fragments = new Uint32Array(numbers.length);
  let count = 0;
  for (let triangle = 0; triangle < numbers.length; triangle++) {
    const fragment = fragmentOf[triangle];
    if (fragment === NONE) continue;
    if (countedBy[triangle] === NONE) {
      tally.add(triangle, fragment);
      countedBy[triangle] = 2 * names[fragment >> 1] + (fragment & 1);
      counted[count] = numbers[triangle];
      fragments[count++] = fragment;
    } else {
      links.push(fragment);
      links.push(countedBy[triangle]);
    }
  }
  const members = { numbers: counted.subarray(0, count), fragments: fragments.subarray(0, count) };
  return { links: links.view(), members };
}

/**
 * A face, cut open along its edges, has a vertex for each sector and as many border sides as open
 * sectors. So twice its Euler number is 2 closed sectors + open sectors - triangles.
 */
function countSectors({ flanks, isClosedAt }: Sectors, fragmentOf: Int32Array, rows: Float64Array) {
  const { width, euler } = FRAGMENT;
  for (let at = 0; at < flanks.length; at += 2) {
    rows[(fragmentOf[triangleOf(flanks[at] >> 1)] >> 1) * width + euler]++;
  }
  for (let corner = 0; corner < isClosedAt.length; corner++) {
    if (isClosedAt[corner]) rows[(fragmentOf[triangleOf(corner)] >> 1) * width + euler] += 2;
  }
}

function carry(mesh: Mesh, { block }: Triangles, waits: Uint8Array, countedBy: Float64Array) {
  const isCarried = new Uint8Array(countedBy.length);
  for (const corner of indicesWhere(waits)) isCarried[triangleOf(corner)] = 1;
  const others = block.cellAttributes.filter(({ name }) => name !== scratchName(COUNTED_BY));
  const marked = {
    ...block,
    cellAttributes: [...others, scratchAttribute(COUNTED_BY, 1, countedBy)],
    cornerAttributes: [scratchAttribute(WAITS, 1, waits)],
  };
  return new MeshCutter({ ...mesh, cells: [marked] }).cut([indicesWhere(isCarried)]);
}

/**
 * @param mesh From `surveyedPart`, or carried, and with vertex numbers.
 * @param open 1 for each vertex that another piece holds too.
 */
export function surveyPiece(
  mesh: Mesh,
  open: Uint8Array,
  { creaseAngle, cornerAngle, level, mostFlanks }: SurveySettings,
): { summary: Summary; carried?: Submesh } {
  const triangles = distinctTriangles(mesh);
  const normals = normalsOf(triangles);
  const vertexWaits = waitingVertices(triangles, normals.slivers, open);
  const { isDue, waits } = divideCorners(triangles, vertexWaits);
  const mates = matesOf(triangles, normals.directions, creaseAngle);
  const sectors = sectorsOf(triangles.origins, mates, isDue);
  const flooded = flood(triangles, mates, isDue);
  const isCorner = flagCorners(triangles, sectors.flanks, cornerAngle);
  const countedBy = countersOf(triangles);
  const size = {
    fragments: flooded.names.length,
    flanks: sectors.flanks.length,
    ends: sectors.flanks.filter((flank) => isCorner[triangles.origins[cornerOf(flank)]]).length,
  };

  function describe(): Survey {
    const { fragmentOf, names, twists } = flooded;
    const tally = new FragmentTally(names.length, triangles, normals.vectors, level);
    const counted = countTriangles(triangles, flooded, countedBy, tally);
    countSectors(sectors, fragmentOf, tally.rows);
    for (const triangle of twists) {
      tally.rows[(fragmentOf[triangle] >> 1) * FRAGMENT.width + FRAGMENT.isTwisted] = 1;
    }
    const features = describeFlanks(triangles, normals, sectors.flanks, fragmentOf, isCorner);
    return { fragments: tally.rows, names, ...counted, ...features, endCount: size.ends };
  }

  return {
    summary: { size, survey: size.flanks <= mostFlanks ? describe() : undefined },
    carried: waits.includes(1) ? carry(mesh, triangles, waits, countedBy) : undefined,
  };
}
