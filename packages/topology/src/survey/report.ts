import type { Counts, Fault } from './findings.js';
import type { RelationName } from './piece.js';

export type Betti = readonly [parts: number, tunnels: number, cavities: number];

/** docs/topology.md defines each key. With solids, what is said of faces is said of the skin. */
export interface TopologyReport {
  /** Those that are a corner of some cell. */
  readonly vertices: number;
  /** Wires included. */
  readonly edges: number;
  readonly faces: number;
  readonly solids: number;
  readonly wires: number;
  readonly lonePoints: number;
  readonly unusedVertices: number;
  readonly components: number;
  readonly edgeComponents: number;
  readonly wireWebs: number;
  readonly boundaryEdges: number;
  readonly boundaryLoops: number;
  readonly nonManifoldEdges: number;
  /** Where separate fans or wires meet. */
  readonly nonManifoldVertices: number;
  /** Those, and the ends of non-manifold edges. */
  readonly singularVertices: number;
  /** Edges of two faces that run the same way along them. */
  readonly clashingEdges: number;
  readonly repeatedFaces: number;
  readonly collapsedFaces: number;
  /** Only with solids: the faces of one, of three or more, and of two that are wound alike. */
  readonly boundaryFaces?: number;
  readonly nonManifoldFaces?: number;
  readonly clashingFaces?: number;
  readonly orientedSurfaces: number;
  readonly foldedSurfaces: number;
  readonly euler: number;
  /** Right if the mesh does not cut through itself, and null if they prove that it does. */
  readonly betti: Betti | null;
  readonly bettiAssumes: 'no self-intersection';
  /** Only with `rank`: the Betti numbers modulo 2, which assume nothing. */
  readonly bettiModulo2?: Betti;
  readonly manifold: boolean;
  readonly closed: boolean;
  /** Whether turning faces over can make it oriented. */
  readonly orientable: boolean;
  readonly oriented: boolean;
  /** Whether it encloses a positive volume. Null unless it is closed and oriented. */
  readonly outward: boolean | null;
  /** Summed over the parts. Null with no face, a non-manifold edge or a one-sided part. */
  readonly genus: number | null;
  /** In place of the genus when a part is one-sided. A handle counts as two. */
  readonly crossCaps?: number;
  readonly valence?: { readonly mean: number; readonly max: number; readonly regularShare: number };
  /** The first few of each kind, the worst kind first. */
  readonly faults: readonly Fault[];
}

export interface ClassCount {
  readonly count: number;
  readonly flagged: number;
}

/** The sum of the surveys of all pieces. */
export interface Survey {
  readonly counts: Counts;
  readonly greatestValence: number;
  readonly faults: readonly Fault[];
  readonly classes: Readonly<Record<RelationName, ClassCount>>;
}

export function eulerOf({ vertices, edges, wire, faces, innerRings, solids }: Counts): number {
  return vertices - (edges + wire) + (faces - innerRings) - solids;
}

/** The first Betti number follows from the others. Repeated faces are left out. */
export function completeBetti({ counts, classes }: Survey, cavities: number, third = 0): Betti {
  const parts = classes.components.count;
  const tunnels = parts + cavities - third - (eulerOf(counts) - counts.repeatedEuler);
  return [parts + counts.unusedVertex, tunnels, cavities];
}

/** Each edge-connected component has one outside, and the other surfaces are full or hollow. */
function countCavities({ classes }: Survey): number {
  return classes.orientedSurfaces.count - classes.edgeComponents.count - classes.bodies.count;
}

function bettiOf(survey: Survey): Betti | null {
  const betti = completeBetti(survey, countCavities(survey));
  return betti.some((count) => count < 0) ? null : betti;
}

/** Of the surface with its pinches cut. */
export function genusOf({ counts, classes }: Survey): Pick<TopologyReport, 'genus' | 'crossCaps'> {
  if (counts.surfaceFaces === 0 || counts.nonManifoldEdge > 0) return { genus: null };
  const euler = counts.fans - counts.surfaceEdges + counts.surfaceFaces - counts.innerRings;
  const crossCaps = 2 * classes.edgeComponents.count - euler - classes.loops.count;
  return classes.patches.flagged > 0 ? { genus: null, crossCaps } : { genus: crossCaps / 2 };
}

function verdictsOf({ counts, classes }: Survey) {
  const closed = counts.surfaceFaces > 0 && counts.boundaryEdge === 0;
  const orientable = classes.patches.flagged === 0;
  const oriented = orientable && counts.clashingEdge + counts.clashingFace === 0;
  return {
    manifold: counts.singularVertices + counts.nonManifoldFace === 0,
    closed,
    orientable,
    oriented,
    outward: closed && oriented ? counts.volume > 0 : null,
  };
}

function valenceOf({ counts, greatestValence }: Survey): Pick<TopologyReport, 'valence'> {
  const { surfaceVertices, surfaceEdges, regularVertices } = counts;
  if (surfaceVertices === 0) return {};
  const mean = (2 * surfaceEdges) / surfaceVertices;
  return {
    valence: { mean, max: greatestValence, regularShare: regularVertices / surfaceVertices },
  };
}

function facetCountsOf({ solids, boundaryFaces, nonManifoldFace, clashingFace }: Counts) {
  if (solids === 0) return {};
  return { boundaryFaces, nonManifoldFaces: nonManifoldFace, clashingFaces: clashingFace };
}

export function reportOf(survey: Survey, bettiModulo2?: Betti): TopologyReport {
  const { counts, classes } = survey;
  return {
    vertices: counts.vertices,
    edges: counts.edges + counts.wire,
    faces: counts.faces,
    solids: counts.solids,
    wires: counts.wire,
    lonePoints: counts.lonePoints,
    unusedVertices: counts.unusedVertex,
    components: classes.components.count,
    edgeComponents: classes.edgeComponents.count,
    wireWebs: classes.wireWebs.count,
    boundaryEdges: counts.boundaryEdge,
    boundaryLoops: classes.loops.count,
    nonManifoldEdges: counts.nonManifoldEdge,
    nonManifoldVertices: counts.nonManifoldVertex,
    singularVertices: counts.singularVertices,
    clashingEdges: counts.clashingEdge,
    repeatedFaces: counts.repeatedFace,
    collapsedFaces: counts.collapsedFace,
    ...facetCountsOf(counts),
    orientedSurfaces: classes.orientedSurfaces.count,
    foldedSurfaces: classes.orientedSurfaces.count - classes.orientedSurfaces.flagged,
    euler: eulerOf(counts),
    betti: bettiOf(survey),
    bettiAssumes: 'no self-intersection',
    ...(bettiModulo2 && { bettiModulo2 }),
    ...verdictsOf(survey),
    ...genusOf(survey),
    ...valenceOf(survey),
    faults: survey.faults,
  };
}
