import { findAttribute, findBlock, type CellBlock, type Mesh } from '@meshpipe/core';
import { mergeTallies, tallyTriangles } from '../statistics/triangle-statistics.js';
import { Census, countObtuse, type StageStatistics } from './census.js';
import { CORNERED, stateOf } from './draft.js';
import type { RefineOptions } from './options.js';
import type { Stage } from './passes.js';
import type { Settings } from './settings.js';

export interface RefineReport {
  readonly triangles: number;
  readonly addedVertices: number;
  /** Triangles with a small angle that a corner of the input forces. */
  readonly atSharpCorners: number;
  /** Other triangles that are left with a small angle, or too large. */
  readonly givenUp: number;
  /** With `nonObtuse`. Each boundary-obtuse triangle is expected to cost one vertex. */
  readonly nonObtuse?: {
    readonly obtuseBefore: number;
    readonly obtuseAfter: number;
    readonly addedVertices: number;
    /** How many of `givenUp` it caused. */
    readonly spoiled: number;
  };
  /** With `stats`. `input` is the constrained Delaunay triangulation. */
  readonly stages?: Partial<Record<Stage, StageStatistics>>;
}

function trianglesAre(count: number): string {
  return count === 1 ? '1 triangle is' : `${count} triangles are`;
}

/** Looks at the draft after each stage, and tells how the run went. */
export class Reporter {
  private readonly options: Pick<RefineOptions, 'stats' | 'nonObtuse'>;
  private readonly settings: Settings;
  private readonly stages: Record<Stage, Census>;
  /** The labels that have an area of their own, until a triangle is seen to have them. */
  private readonly unseenLabels: Set<number>;

  constructor(options: Pick<RefineOptions, 'stats' | 'nonObtuse'>, settings: Settings) {
    this.options = options;
    this.settings = settings;
    this.unseenLabels = new Set(settings.labelAreas.map(([label]) => label));
    this.stages = { input: new Census(), refined: new Census(), nonObtuse: new Census() };
  }

  /** Call with the draft, or with each of its chunks. */
  inspect(stage: Stage, draft: Mesh, addedSoFar: number): void {
    const { stats, nonObtuse } = this.options;
    const triangles = findBlock(draft, 'triangle');
    if (!triangles) return;
    const census = this.stages[stage];
    const flaws = stateOf(triangles, 'flaw');
    census.addedSoFar = addedSoFar;
    if (this.unseenLabels.size > 0) this.seeLabels(triangles);
    census.countFlaws(draft, triangles, flaws);
    if (stats || nonObtuse) census.obtuse += countObtuse(draft, triangles, this.settings.rounding);
    if (!stats) return;
    const isCornered = flaws.map((flaw) => Number(flaw === CORNERED));
    census.tally = mergeTallies(census.tally, tallyTriangles(draft, isCornered));
  }

  report(): RefineReport {
    const { stats, nonObtuse } = this.options;
    const { input, refined } = this.stages;
    const { last } = this;
    const postProcess = {
      obtuseBefore: refined.obtuse,
      obtuseAfter: last.obtuse,
      addedVertices: last.addedSoFar - refined.addedSoFar,
      spoiled: Math.max(0, last.givenUp - refined.givenUp),
    };
    const stages = {
      input: input.statistics(),
      refined: refined.statistics(),
      ...(nonObtuse && { nonObtuse: last.statistics() }),
    };
    return {
      triangles: last.triangles,
      addedVertices: last.addedSoFar,
      atSharpCorners: last.ofFlaw[CORNERED],
      givenUp: last.givenUp,
      ...(nonObtuse && { nonObtuse: postProcess }),
      ...(stats && { stages }),
    };
  }

  /** @param isSpent Whether the allowance of vertices ran out. */
  warnings(isSpent: boolean): string[] {
    const { minAngle, depth } = this.settings;
    const { refined } = this.stages;
    const { last } = this;
    const cornered = last.ofFlaw[CORNERED];
    const spoiled = last.givenUp - refined.givenUp;
    const limit = isSpent ? '--max-added' : depth < Infinity ? '--depth' : '--min-edge or rounding';
    return [
      this.unseenLabels.size > 0 &&
        `no triangle has the label ${[...this.unseenLabels].join(' or ')} of --region-areas`,
      cornered > 0 && `${trianglesAre(cornered)} left under ${minAngle}° by sharp corners`,
      refined.givenUp > 0 &&
        `${trianglesAre(refined.givenUp)} given up on at the limit of ${limit}, such as at ` +
          `${refined.example}; --mark-poor marks them`,
      spoiled > 0 && `${trianglesAre(spoiled)} made too thin or too large by --non-obtuse`,
      this.options.nonObtuse &&
        last.obtuse > 0 &&
        `${trianglesAre(last.obtuse)} still obtuse at a segment`,
    ].filter((warning) => typeof warning === 'string');
  }

  private seeLabels({ cellAttributes }: CellBlock): void {
    for (const label of this.unseenLabels) {
      const labels = findAttribute(cellAttributes, 'label')?.values ?? [0];
      if (labels.includes(label)) this.unseenLabels.delete(label);
    }
  }

  private get last(): Census {
    return this.options.nonObtuse ? this.stages.nonObtuse : this.stages.refined;
  }
}
