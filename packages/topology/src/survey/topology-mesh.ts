import { MeshpipeError, validateMesh, type Mesh, type Point } from '@meshpipe/core/internal';
import { RELATIONS, surveyPiece, type RelationName } from './piece.js';
import { higherBettiModulo2 } from './rank.js';
import {
  completeBetti,
  reportOf,
  type ClassCount,
  type Survey,
  type TopologyReport,
} from './report.js';
import { Standing } from './standing.js';

export interface TopologyOptions {
  /** How many faults of each kind to list, up to 10,000. Default: 3. */
  readonly list?: number;
  /** Add `bettiModulo2`, which needs the whole mesh in memory. */
  readonly rank?: boolean;
}

const MOST_LISTED = 10_000;

export function listLength({ list = 3 }: TopologyOptions): number {
  if (Number.isInteger(list) && list >= 0 && list <= MOST_LISTED) return list;
  throw new MeshpipeError(
    'usage',
    `--list must be a whole number up to ${MOST_LISTED}, not ${list}`,
  );
}

export function firstPoint({ positions }: Mesh): Point {
  const [x = 0, y = 0, z = 0] = positions;
  return [x, y, z];
}

export function forEachRelation<T>(make: (name: RelationName) => T): Record<RelationName, T> {
  const entries = RELATIONS.map((name) => [name, make(name)]);
  return Object.fromEntries(entries) as Record<RelationName, T>;
}

/** The sums behind a report. @param list How many faults of each kind to keep. */
export function surveyMesh(mesh: Mesh, list = 0): Survey {
  validateMesh(mesh);
  const { survey } = surveyPiece(mesh, new Standing(mesh), { list, origin: firstPoint(mesh) });
  const classes = forEachRelation((name): ClassCount => {
    const { inner, innerFlagged } = survey.tallies[name];
    return { count: inner, flagged: innerFlagged };
  });
  return { ...survey, classes };
}

/** @param whole The mesh, if its Betti numbers are wanted by rank too. */
export function finishReport(survey: Survey, whole?: Mesh): TopologyReport {
  return reportOf(survey, whole && completeBetti(survey, ...higherBettiModulo2(whole)));
}

/**
 * Says what a mesh of points, wires, faces and solids is, and where it is at fault.
 * L. De Floriani, L. Papaleo and A. Hui, TopMesh: a tool for extracting topological information
 * from non-manifold objects, 2010.
 *
 * @example const { closed, genus, betti } = topologyMesh(mesh);
 */
export function topologyMesh(mesh: Mesh, options: TopologyOptions = {}): TopologyReport {
  return finishReport(surveyMesh(mesh, listLength(options)), options.rank ? mesh : undefined);
}
