import { NONE } from '@meshpipe/core/internal';
import {
  QUADRIC_SIZE,
  evaluateQuadric,
  moveQuadric,
  sumQuadrics,
} from '@meshpipe/geometry/internal';
import { Features } from '../features.js';
import { LineDrifts } from '../line-drifts.js';
import type { Settings } from '../options.js';
import { rmsDistance, shapeQuadricsOf } from '../shape-quadrics.js';
import type { Surface } from '../surface.js';
import { writeOffset } from '../vectors.js';
import { MidpointTransfer } from './attributes.js';
import { FaceCheck } from './face-check.js';
import { Proposal } from './proposal.js';
import { Sheets } from './sheets.js';

/** One collapse at a time: `proposal.choose`, then `isAllowed`, then `apply`. */
export class MidpointCollapser {
  readonly surface: Surface;
  readonly sheets: Sheets;
  readonly proposal: Proposal;
  /** The largest error of any collapse made. It decides no order, and is only limited. */
  largestError = 0;
  private readonly maxError: number;
  private readonly faceCheck: FaceCheck;
  private readonly transfer: MidpointTransfer;
  private readonly drifts: LineDrifts;
  private readonly quadrics: Float64Array;
  private readonly quadric = new Float64Array(QUADRIC_SIZE);
  private readonly offset = new Float64Array(3);
  private drift = 0;
  private error = 0;

  constructor(surface: Surface, settings: Settings) {
    const features = new Features(surface, settings);
    this.surface = surface;
    this.sheets = new Sheets(surface, features);
    this.proposal = new Proposal(surface, this.sheets, features, settings.lockBorders);
    this.maxError = settings.maxError;
    this.faceCheck = new FaceCheck(surface, this.sheets, this.proposal);
    this.transfer = new MidpointTransfer(surface, this.sheets, this.proposal);
    this.drifts = new LineDrifts(surface);
    this.quadrics = shapeQuadricsOf(surface);
  }

  /** Whether the proposal keeps the error limit, the faces' sides and the topology. */
  isAllowed(): boolean {
    const { surface, quadric, offset } = this;
    const { edge, kept, removed, moves, beyond } = this.proposal;
    writeOffset(surface.positions, removed, kept, offset);
    sumQuadrics(this.quadrics, QUADRIC_SIZE * kept, QUADRIC_SIZE * removed, offset, quadric);
    for (let axis = 0; axis < 3; axis++) offset[axis] *= moves ? -0.5 : 0;
    if (moves) surface.placeSpare(kept, offset);
    else surface.positions.copyWithin(3 * surface.spareVertex, 3 * kept, 3 * kept + 3);
    const value = evaluateQuadric(quadric, 0, offset[0], offset[1], offset[2]);
    this.drift = beyond === NONE ? 0 : this.drifts.after(kept, removed, beyond);
    this.error = Math.max(rmsDistance(quadric, value), this.drift);
    if (!(this.error <= this.maxError) || !this.faceCheck.isSound()) return false;
    return this.sheets.edges.canCollapse(edge) && !this.mayMeetUnseenCells();
  }

  /** Makes the collapse that `isAllowed` has just passed. */
  apply(): void {
    const { quadric, offset } = this;
    const { edge, kept, moves, beyond } = this.proposal;
    this.largestError = Math.max(this.largestError, this.error);
    this.transfer.apply();
    if (moves) {
      this.surface.moveToSpare(kept, offset);
      moveQuadric(quadric, 0, offset);
    }
    this.quadrics.set(quadric, QUADRIC_SIZE * kept);
    if (beyond !== NONE) this.drifts.commit(kept, beyond, this.drift);
    this.sheets.collapse(edge, kept);
  }

  /**
   * Held vertices may have edges and faces among them that are not here, so the link condition
   * cannot be known for a collapse that would make a new one.
   */
  private mayMeetUnseenCells(): boolean {
    const { held } = this.surface;
    const { edges } = this.sheets;
    const { kept, removed } = this.proposal;
    if (!held[kept]) return false;
    for (let e = edges.firstEdge(removed); e !== NONE; e = edges.nextEdge(e, removed)) {
      const neighbour = edges.otherEnd(e, removed);
      if (neighbour === kept || !held[neighbour]) continue;
      if (edges.findWing(e, kept) === NONE) return true;
      for (let wing = 0; wing < edges.wingCount(e); wing++) {
        if (edges.tip(e, wing) !== kept && held[edges.tip(e, wing)]) return true;
      }
    }
    return false;
  }
}
