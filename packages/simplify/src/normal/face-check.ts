import { NONE } from '@meshpipe/core/internal';
import { next, previous, type Halfedge } from '@meshpipe/directed-edge';
import {
  SHARPEST_CREASE_COSINE,
  SHARPEST_TURN_COSINE,
  THINNEST_SQUARED,
} from '../collapse/patch-shape.js';
import type { Surface } from '../surface.js';
import { dot, squaredDistance, writeNormal } from '../vectors.js';
import type { Proposal } from './proposal.js';
import type { Sheets } from './sheets.js';

/** Judges the faces of a proposal as they would be with their vertex at the spare one's place. */
export class FaceCheck {
  private readonly surface: Surface;
  private readonly sheets: Sheets;
  private readonly proposal: Proposal;
  private readonly mean = new Float64Array(3);
  private readonly before = new Float64Array(3);
  private readonly after = new Float64Array(3);

  constructor(surface: Surface, sheets: Sheets, proposal: Proposal) {
    this.surface = surface;
    this.sheets = sheets;
    this.proposal = proposal;
  }

  /** False if a face would turn over, fold onto a neighbour, or become a sliver. */
  isSound(): boolean {
    const { proposal } = this;
    const { sectors } = proposal;
    const starts = sectors.starts.values;
    for (let sector = 0; sector < sectors.count; sector++) {
      sectors.writeMean(starts[sector], starts[sector + 1], this.mean);
      for (let i = starts[sector]; i < starts[sector + 1]; i++) {
        const corner = sectors.corner(i);
        if (!proposal.isClosing(corner) && !this.staysSound(corner)) return false;
      }
    }
    return true;
  }

  private staysSound(corner: Halfedge): boolean {
    const { before, after, mean } = this;
    const { positions, spareVertex } = this.surface;
    const { corners } = this.sheets;
    const ahead = corners[next(corner)];
    const behind = corners[previous(corner)];
    const oldArea = writeNormal(positions, corners[corner], ahead, behind, before);
    const newArea = writeNormal(positions, spareVertex, ahead, behind, after);
    const size =
      squaredDistance(positions, ahead, behind) + squaredDistance(positions, ahead, spareVertex);
    if (newArea < oldArea && (2 * newArea) ** 2 <= THINNEST_SQUARED * size * size) return false;
    if (oldArea === 0) return dot(after, mean) >= 0;
    if (dot(before, after) < SHARPEST_TURN_COSINE) return false;
    // Allowed turns could add up, so a face must also stay near its sector and its neighbour.
    const toMean = dot(after, mean);
    if (toMean < SHARPEST_TURN_COSINE && toMean < dot(before, mean)) return false;
    return !this.creasesRim(corner);
  }

  private creasesRim(corner: Halfedge): boolean {
    const { sectors } = this.proposal;
    const beyond = this.sheets.cornerBeyond(corner);
    if (beyond === NONE) return false;
    const crease = sectors.cosineTo(beyond, this.after);
    return crease < SHARPEST_CREASE_COSINE && crease < sectors.cosineTo(beyond, this.before);
  }
}
