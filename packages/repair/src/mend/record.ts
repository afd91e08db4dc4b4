// What a repair has found and done so far, and what follows from that. The kernel and the stream
// take the same steps because both ask here.
import { addFields } from '@meshpipe/core/internal';
import type { OrientReport } from '@meshpipe/topology';
import type { HoleReport } from '../holes/options.js';
import { countSnaps, type SnapReport } from '../snap/snap-mesh.js';
import { NO_FINDINGS, type Findings } from './clean.js';
import { NO_CUTS, type CutOptions, type CutSummary } from './cut.js';
import { PAIRINGS } from './pairing.js';

const NO_CHANGES = {
  weldedVertices: 0,
  collapsedCells: 0,
  /** Polygons that stay, but without a repeated corner or a spike. */
  trimmedFaces: 0,
  repeatedFaces: 0,
  /** Two-sided faces between solids, which are now one. */
  wallFaces: 0,
  snappedVertices: 0,
  /** Turned to agree with their neighbours. */
  flippedFaces: 0,
  /** The copies that the cut to manifold made. */
  splitVertices: 0,
  holesFilled: 0,
  facesAdded: 0,
  handlesRemoved: 0,
  /** Turned after that, with the whole of their solid. */
  insideOutFaces: 0,
  separatedVertices: 0,
};

type Changes = typeof NO_CHANGES;

export interface RepairReport extends Readonly<Changes> {
  /** Absent for a volume mesh, whose faces are not looked at. */
  readonly left?: {
    readonly parts: number;
    /** The parts that enclose no volume. */
    readonly openParts: number;
    readonly boundaryEdges: number;
  };
}

/** A round of cutting, and whether the faces must be oriented before it. */
export interface Round extends CutOptions {
  readonly orients: boolean;
}

export class RepairRecord {
  changes: Changes = { ...NO_CHANGES };
  findings: Findings = NO_FINDINGS;
  private left: RepairReport['left'];
  private cuts: CutSummary = NO_CUTS;

  get report(): RepairReport {
    return { ...this.changes, left: this.left };
  }

  /** Whether the result is the input, but for the order. */
  get isUnchanged(): boolean {
    return Object.values(this.changes).every((count) => count === 0);
  }

  private get collapses(): number {
    return this.findings.collapsedCells + this.findings.trimmedFaces;
  }

  /** Whether every cell and every welded vertex is still there, so that their numbers hold. */
  get keepsOrder(): boolean {
    const { findings, cuts } = this;
    return this.collapses + findings.repeatedFaces + cuts.copies + cuts.wallFaces === 0;
  }

  /** Whether no vertex is new, or has moved. */
  get keepsPlaces(): boolean {
    const { snappedVertices, holesFilled, handlesRemoved } = this.changes;
    return this.cuts.copies + snappedVertices + holesFilled + handlesRemoved === 0;
  }

  get mayHaveHoles(): boolean {
    return this.findings.borders + this.cuts.borders > 0;
  }

  /**
   * Whether the weld has only entangled parts that touch: it has closed no border, and has shown
   * no collapsed face and no part that is there twice.
   */
  get isWeldHarmful(): boolean {
    const { stitches, repeatedFaces, tears, branches, pinches } = this.findings;
    const doTouch = repeatedFaces > 0 ? tears > 0 : branches + pinches > 0;
    return doTouch && this.changes.weldedVertices > 0 && stitches + this.collapses === 0;
  }

  add(changes: Partial<Changes>): void {
    this.changes = addFields(this.changes, { ...NO_CHANGES, ...changes });
  }

  addFindings(findings: Findings): void {
    this.findings = addFields(this.findings, findings);
    const { collapsedCells, trimmedFaces, repeatedFaces } = findings;
    this.add({ collapsedCells, trimmedFaces, repeatedFaces });
  }

  /** After a snap the mesh must be looked at anew. */
  addSnaps(report: SnapReport): void {
    this.add({ snappedVertices: countSnaps(report) });
    if (countSnaps(report) > 0) this.findings = NO_FINDINGS;
  }

  addCuts(cuts: CutSummary): void {
    const { copies, restored, wallFaces } = cuts;
    this.cuts = addFields(this.cuts, cuts);
    this.add({ weldedVertices: -restored, splitVertices: copies - restored, wallFaces });
  }

  addHoles({ holesFilled, facesAdded }: HoleReport): void {
    this.add({ holesFilled, facesAdded });
  }

  addLastOrientation({ flippedFaces, patches, openPatches, boundaryEdges }: OrientReport): void {
    this.add({ insideOutFaces: flippedFaces });
    this.left = { parts: patches, openParts: openPatches, boundaryEdges };
  }

  /** The rounds that lead to an oriented manifold. Add each one's cuts before asking for more. */
  *rounds(): Generator<Round> {
    const { pinches, faces, twoSidedFaces } = this.findings;
    let { clashes, branches } = this.findings;
    for (const pairing of PAIRINGS) {
      const isFirst = pairing === PAIRINGS[0];
      if (clashes + branches + (isFirst ? pinches : 0) === 0) return;
      const before = this.cuts;
      yield {
        pairing,
        orients: clashes > 0 || (isFirst && branches > 0),
        // Where all faces have two sides, that tells nothing.
        dropsWalls: isFirst && twoSidedFaces < faces,
      };
      clashes = this.cuts.clashes - before.clashes;
      branches = this.cuts.branches - before.branches;
    }
  }
}
