// One command serves the plane and space. Which it is shows only when the input has been read.
import type { Duplex } from 'node:stream';
import type * as plane from '@meshpipe/polygonal';
import { checkVoronoiOptions as checkPlanar, planarVoronoi } from '@meshpipe/polygonal/internal';
import type * as space from '@meshpipe/polyhedral';
import { checkBox, spatialVoronoi } from '@meshpipe/polyhedral/internal';
import { spoolPlanar, type PlanarInput } from '@meshpipe/refinement/internal';
import { MeshpipeError, dimensionOf } from '@meshpipe/core/internal';
import { createStage, typesOf, type Chunk, type StageOptions } from '@meshpipe/stream/internal';

export type VoronoiReport = plane.VoronoiReport | space.VoronoiReport;

interface Options extends Omit<plane.VoronoiOptions, 'box'>, StageOptions {
  readonly box?: plane.VoronoiOptions['box'] | space.Box;
  readonly onReport: (report: VoronoiReport) => void;
}

const PLANAR_FLAGS = {
  planar: '--planar',
  convexHull: '--convex-hull',
  splitCrossings: '--split-crossings',
  controlVolumes: '--control-volumes',
  check: '--check',
} as const;

/** Solids count, so that their refusal gives the advice for space. */
function isInSpace({ kind, store }: PlanarInput): boolean {
  const totals = store.totals();
  if (typesOf(totals).some((type) => dimensionOf(type) === 3)) return true;
  return kind === 'points' && totals.bounds.min[2] < totals.bounds.max[2];
}

export function anyVoronoi({ box, onReport, ...options }: Options): Duplex {
  const inPlane = { ...options, box: box?.length === 4 ? box : undefined };
  const inSpace = { box: box?.length === 6 ? box : undefined };
  const planarFlag = Object.entries(PLANAR_FLAGS).find(
    ([name]) => options[name as keyof typeof PLANAR_FLAGS],
  )?.[1];
  if (inSpace.box && planarFlag) {
    throw new MeshpipeError('usage', `${planarFlag} is for the plane, and this --box is in space`);
  }
  checkPlanar(inPlane);
  checkBox(inSpace.box);
  return createStage(options, async function* (chunks: AsyncIterable<Chunk>, job) {
    const input = await spoolPlanar(job, chunks);
    const isSpatial = inSpace.box !== undefined || (!planarFlag && isInSpace(input));
    if (isSpatial && inPlane.box) {
      const advice = 'give --box six numbers, or take them by x and y with --planar';
      throw new MeshpipeError('usage', `the z of the points varies; ${advice}`);
    }
    onReport(
      isSpatial
        ? yield* spatialVoronoi(job, input.store, inSpace)
        : yield* planarVoronoi(job, input, inPlane),
    );
  });
}
