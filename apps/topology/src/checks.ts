// What `--check` asks of a report, and the words for what it finds.
import type { FaultKind, TopologyReport } from '@meshpipe/topology';

export const CHECKS = ['manifold', 'closed', 'oriented', 'printable'] as const;

export type Check = (typeof CHECKS)[number];

type Reasons = (report: TopologyReport) => string[];

/** The count and the first place of a kind of fault, or nothing if there is none. */
function tell(report: TopologyReport, kind: FaultKind, count = 0, name = '', plural = `${name}s`) {
  if (count === 0) return [];
  const at = report.faults.find((fault) => fault.kind === kind)?.at;
  const place = at?.map((x) => Number(x.toPrecision(9))).join(', ');
  const where = place ? `${count > 1 ? ', one' : ''} at (${place})` : '';
  return [`${count.toLocaleString('en')} ${count > 1 ? plural : name}${where}`];
}

const manifold: Reasons = (report) => [
  ...tell(report, 'nonManifoldFace', report.nonManifoldFaces, 'non-manifold face'),
  ...tell(report, 'nonManifoldEdge', report.nonManifoldEdges, 'non-manifold edge'),
  ...tell(
    report,
    'nonManifoldVertex',
    report.nonManifoldVertices,
    'non-manifold vertex',
    'non-manifold vertices',
  ),
];

const closed: Reasons = (report) =>
  report.faces === 0
    ? ['it has no faces']
    : tell(report, 'boundaryEdge', report.boundaryEdges, 'boundary edge');

/** Faces that are wound against their neighbours can be turned, unless the surface is one-sided. */
const oriented: Reasons = (report) => {
  const facets = tell(
    report,
    'clashingFace',
    report.clashingFaces,
    'face with an inverted solid',
    'faces with an inverted solid',
  );
  const edges = tell(report, 'clashingEdge', report.clashingEdges, 'clashing edge');
  if (!report.orientable)
    return [...facets, ...edges, 'a part is one-sided, so no winding fits it'];
  return [...facets, ...edges.map((reason) => `${reason}, which orient mends`)];
};

const printable: Reasons = (report) => [
  ...manifold(report),
  ...closed(report),
  ...oriented(report),
  ...tell(report, 'repeatedFace', report.repeatedFaces, 'repeated face'),
  ...tell(report, 'collapsedFace', report.collapsedFaces, 'collapsed face'),
  ...tell(report, 'wire', report.wires, 'wire'),
  ...(report.outward === false ? ['it is inside out, or encloses no volume'] : []),
];

const REASONS: Record<Check, Reasons> = { manifold, closed, oriented, printable };

/** One line, or undefined if the mesh passes. */
export function whyNot(check: Check, report: TopologyReport): string | undefined {
  const reasons = REASONS[check](report);
  return reasons.length > 0 ? `the mesh is not ${check}: ${reasons.join('; ')}` : undefined;
}
