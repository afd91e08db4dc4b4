import type { Inspector, TetrahedronStatistics } from '../quality/statistics.js';

export interface TetrahedralizeReport extends Partial<TetrahedronStatistics> {
  readonly tetrahedra: number;
  /** Points that were dropped because another is at the same place. */
  readonly mergedPoints: number;
  /** Only for a box: the new vertices, its corners among them. */
  readonly addedVertices?: number;
  /** Only for a box: those that are left above a bound. */
  readonly poorTetrahedra?: number;
}

export interface ReportOptions {
  /** Adds the volumes, ratios and angles of the tetrahedra to the report. */
  readonly stats?: boolean;
  /** Called once, when all tetrahedra are made. */
  readonly onReport?: (report: TetrahedralizeReport) => void;
}

/** @param addedVertices Given for a box alone, whose tetrahedra `inspector` must have seen. */
export function createReport(
  counts: Pick<TetrahedralizeReport, 'tetrahedra' | 'mergedPoints'>,
  inspector: Inspector,
  addedVertices?: number,
): TetrahedralizeReport {
  const { tetrahedra, poor: poorTetrahedra } = inspector;
  const ofBox = addedVertices === undefined ? {} : { tetrahedra, addedVertices, poorTetrahedra };
  return { ...counts, ...ofBox, ...inspector.statistics() };
}
