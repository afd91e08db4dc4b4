// From the surveys of the pieces to the model. The kernel is the case of one piece.
import type { BrepSettings } from '../options.js';
import { FLANK } from '../survey/flanks.js';
import type { Members, Survey } from '../survey/piece.js';
import { Containment } from './containment.js';
import { BYTES, type Account } from './costs.js';
import { curvesOf, type Curves } from './curves.js';
import { FaceJoiner, type Faces } from './faces.js';
import { patchesOf, turnedFaces, type Patches } from './patches.js';
import { regionsOf, type Regions } from './regions.js';
import { shellsOf, type Shells } from './shells.js';
import { Strands } from './strands.js';

/** A list to read again: an array, or a shelf in the spool. */
export interface Pages<T> extends Iterable<T> {
  push(page: T): unknown;
}

/** What holds without knowing which shell is in which. */
export interface Skeleton extends Faces, Shells {
  readonly settings: BrepSettings;
  readonly strands: Strands;
  readonly curves: Curves;
  readonly containment: Containment;
  readonly flanks: Iterable<Float64Array>;
  readonly overlaps: number;
}

export interface Model extends Skeleton, Regions {
  readonly patches: Patches;
  /** 1 for each face that is reported and written against its largest triangle's winding. */
  readonly isTurned: Uint8Array;
}

export class ModelBuilder {
  private readonly settings: BrepSettings;
  private readonly flanks: Pages<Float64Array>;
  private readonly account: Account;
  private readonly joiner: FaceJoiner;
  private endCount = 0;
  private overlaps = 0;

  constructor(settings: BrepSettings, flanks: Pages<Float64Array>, account: Account) {
    this.settings = settings;
    this.flanks = flanks;
    this.account = account;
    this.joiner = new FaceJoiner(account);
  }

  /** @returns Its members, with their fragments numbered through all surveys. */
  add(survey: Survey): Members {
    const { flanks, members } = survey;
    const shift = 2 * this.joiner.add(survey);
    for (let at = FLANK.fragment; at < flanks.length; at += FLANK.width) flanks[at] += shift;
    for (let i = 0; i < members.fragments.length; i++) members.fragments[i] += shift;
    if (flanks.length > 0) this.flanks.push(flanks);
    this.endCount += survey.endCount;
    this.overlaps += survey.overlaps;
    return members;
  }

  /** Call after the last survey. */
  skeleton(): Skeleton {
    const { settings, flanks, account, overlaps } = this;
    const { faces, faceOf } = this.joiner.finish();
    const strands = this.trace(new Float64Array(0));
    account((strands.ends.length / FLANK.width / 2) * BYTES.use);
    const curves = curvesOf(strands, faceOf);
    const glued = shellsOf(faces, curves, settings.knowsMaterials);
    const containment = new Containment(faces, glued, settings.knowsMaterials, account);
    return { settings, faces, faceOf, strands, curves, ...glued, containment, flanks, overlaps };
  }

  /** A closed edge gets one vertex, its lowest, and which that is takes a pass to learn. */
  private trace(cuts: Float64Array): Strands {
    const strands = new Strands(cuts, this.endCount, this.account);
    for (const page of this.flanks) strands.add(page);
    const lowest = strands.finish();
    return lowest.length === 0 ? strands : this.trace(lowest);
  }
}

/** Call when `containment` has seen the pieces, if it needs them. */
export function completeModel(skeleton: Skeleton): Model {
  const { faces, curves, shells, shellOfSide, containment, settings } = skeleton;
  const regions = regionsOf(shells, containment.holders(), settings);
  const patches = patchesOf(faces, curves);
  // Materials are told by the winding, which therefore stays.
  const isTurned = settings.knowsMaterials
    ? new Uint8Array(faces.length)
    : turnedFaces(patches, (side) => regions.depths[shellOfSide[side]]);
  return { ...skeleton, ...regions, patches, isTurned };
}
