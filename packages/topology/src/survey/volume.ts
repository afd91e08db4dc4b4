// Solids are surveyed through their facets. What is left to say of them, their skin says.
import {
  NONE,
  blockLength,
  concatArrays,
  cornerOffsets,
  groupIndices,
  indicesWhere,
  range,
  selectCells,
  shiftIndices,
  type CellBlock,
  type Groups,
  type Mesh,
} from '@meshpipe/core/internal';
import {
  directionOf,
  facesOf,
  facetsOf,
  findOriginals,
  firstProperSide,
  numbersOf,
  type Faces,
} from './faces.js';
import type { Findings } from './findings.js';
import { Relation, type Partition } from './relation.js';
import type { Standing } from './standing.js';

/** The facets of some solids, followed by other faces. */
export interface Skeleton {
  readonly faces: Faces;
  /** The solid that each facet bounds, counted block after block. */
  readonly solidOf: Uint32Array;
  /** For each original, the faces that have its edges. Facets come first. */
  readonly copies: Groups;
}

export function skeletonOf(mesh: Mesh, solids: CellBlock[], others: CellBlock[]): Skeleton {
  const facets = solids.map(facetsOf);
  const faces = facesOf(mesh, [...facets.map(({ block }) => block), ...others]);
  const solidsOfBlocks: Uint32Array[] = [new Uint32Array(0)];
  for (let i = 0, first = 0; i < solids.length; first += blockLength(solids[i++])) {
    solidsOfBlocks.push(shiftIndices(facets[i].solidOf, first));
  }
  const copies = groupIndices(findOriginals(faces, range(0, faces.count)), faces.count);
  return { faces, solidOf: concatArrays(solidsOfBlocks), copies };
}

function areWoundAlike(faces: Faces, a: number, b: number): boolean {
  const { sides, edges } = faces;
  const sideOfA = firstProperSide(faces, a);
  const sideOfB = edges.edgeOf.indexOf(edges.edgeOf[sideOfA], sides.starts[b]);
  return directionOf(sides, sideOfA) === directionOf(sides, sideOfB);
}

/** Finds which solids meet at each facet, and which faces are on the outside. */
class FacetSurvey {
  /** 1 for a facet of one solid, and for a face of the input that lies on none. */
  readonly isExposed: Uint8Array;
  private readonly skeleton: Skeleton;
  private readonly standing: Standing;
  private readonly findings: Findings;
  private readonly bodies: Relation;
  private readonly isPresent: Uint8Array;
  private readonly solidNames: Float64Array;

  constructor(
    skeleton: Skeleton,
    solidNames: Float64Array,
    standing: Standing,
    findings: Findings,
  ) {
    this.skeleton = skeleton;
    this.standing = standing;
    this.findings = findings;
    this.solidNames = solidNames;
    this.isExposed = new Uint8Array(skeleton.faces.count);
    this.bodies = new Relation(solidNames.length);
    this.isPresent = new Uint8Array(solidNames.length);
  }

  /** @returns The groups of solids that are joined through facets. */
  run(): Partition {
    const { faces, solidOf, copies } = this.skeleton;
    this.isExposed.fill(1, solidOf.length);
    for (let original = 0; original < faces.count; original++) {
      const [start, end] = [copies.starts[original], copies.starts[original + 1]];
      let facetsEnd = start;
      while (facetsEnd < end && copies.members[facetsEnd] < solidOf.length) facetsEnd++;
      if (facetsEnd === start || firstProperSide(faces, original) === NONE) continue;
      for (let at = facetsEnd; at < end; at++) this.isExposed[copies.members[at]] = 0;
      if (facetsEnd - start === 1) this.isExposed[copies.members[start]] = 1;
      this.count(start, facetsEnd - start);
      this.join(start, facetsEnd);
    }
    return this.bodies.partition(this.isPresent);
  }

  private count(start: number, solidCount: number): void {
    const { faces, copies } = this.skeleton;
    const { origins, starts } = faces.sides;
    const facet = copies.members[start];
    if (!this.standing.countsCell(origins, starts[facet], starts[facet + 1])) return;
    if (solidCount === 1) {
      this.findings.counts.boundaryFaces++;
      return;
    }
    // The survey of the surface counts the exposed ones.
    this.findings.counts.faces++;
    if (solidCount > 2) {
      this.findings.note('nonManifoldFace', origins, starts[facet], starts[facet + 1]);
    } else if (areWoundAlike(faces, facet, copies.members[start + 1])) {
      this.findings.note('clashingFace', origins, starts[facet], starts[facet + 1]);
    }
  }

  private join(start: number, end: number): void {
    const { faces, solidOf, copies } = this.skeleton;
    const { origins, starts } = faces.sides;
    const facet = copies.members[start];
    const isSeam = this.standing.areSeam(origins, starts[facet], starts[facet + 1]);
    const joins = this.standing.joinsAcrossAll(origins, starts[facet], starts[facet + 1]);
    for (let at = start; at < end; at++) {
      const solid = solidOf[copies.members[at]];
      if (joins || isSeam) this.isPresent[solid] = 1;
      if (joins) this.bodies.unite(solidOf[facet], solid);
      if (isSeam) this.bodies.expose(solid, this.solidNames[solid]);
    }
  }
}

function countSolids(block: CellBlock, standing: Standing): number {
  const offsets = cornerOffsets(block);
  let count = 0;
  for (let cell = 1; cell < offsets.length; cell++) {
    if (standing.countsCell(block.indices, offsets[cell - 1], offsets[cell])) count++;
  }
  return count;
}

export interface Volume {
  /** The skin, and the faces that lie on no solid. It is right at the vertices that are due. */
  readonly surface: CellBlock[];
  /** The groups of solids that are joined through facets. */
  readonly bodies: Partition;
}

export function surveyVolume(
  solids: readonly CellBlock[],
  skeleton: Skeleton,
  standing: Standing,
  findings: Findings,
): Volume {
  for (const block of solids) findings.counts.solids += countSolids(block, standing);
  const survey = new FacetSurvey(skeleton, numbersOf(solids), standing, findings);
  const bodies = survey.run();
  let end = 0;
  const surface = skeleton.faces.blocks.map((block) => {
    const flags = survey.isExposed.subarray(end, (end += blockLength(block)));
    return selectCells(block, indicesWhere(flags));
  });
  return { surface, bodies };
}
