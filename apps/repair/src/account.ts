// What a repair changed and what is left, in words.
import { countOf, formatNumber } from '@meshpipe/cli/internal';
import type { RepairReport } from '@meshpipe/repair';

type Change = Exclude<keyof RepairReport, 'left'>;

/** In the order of the steps. A change that did not happen is not told. */
const WORDING: Record<Change, (count: number) => string> = {
  weldedVertices: (count) => `welded ${countOf(count, 'vertex', 'vertices')}`,
  collapsedCells: (count) => `dropped ${countOf(count, 'collapsed cell')}`,
  repeatedFaces: (count) => `dropped ${countOf(count, 'repeated face')}`,
  wallFaces: (count) => `dropped ${countOf(count, 'face')} between solids`,
  snappedVertices: (count) => `snapped ${countOf(count, 'vertex', 'vertices')}`,
  flippedFaces: (count) => `flipped ${countOf(count, 'face')} that disagreed`,
  splitVertices: (count) => `cut to manifold with ${countOf(count, 'new vertex', 'new vertices')}`,
  holesFilled: (count) => `filled ${countOf(count, 'hole')}`,
  facesAdded: (count) => `added ${countOf(count, 'face')}`,
  handlesRemoved: (count) => `removed ${countOf(count, 'handle')}`,
  insideOutFaces: (count) => `turned ${countOf(count, 'face')} outward`,
  separatedVertices: (count) => `moved ${countOf(count, 'vertex', 'vertices')} apart by a hair`,
};

function tellChanges(report: RepairReport): string {
  const changes = (Object.keys(WORDING) as Change[]).filter((change) => report[change] > 0);
  return changes.map((change) => WORDING[change](report[change])).join(', ') || 'changed nothing';
}

function tellWhatIsLeft({ parts, openParts, boundaryEdges }: Required<RepairReport>['left']) {
  if (openParts === 0 && boundaryEdges > 0) {
    return `left: ${countOf(boundaryEdges, 'boundary edge')}, along cracks of no width`;
  }
  if (openParts === 0) return `left: no fault, ${countOf(parts, 'closed part')}`;
  const share = `${formatNumber(openParts)} of ${countOf(parts, 'part')}`;
  if (boundaryEdges === 0) return `left: ${share} closed but flat, with no volume`;
  return `left: ${share} open, with ${countOf(boundaryEdges, 'boundary edge')}`;
}

export function tellRepair(report: RepairReport): string[] {
  return [tellChanges(report), ...(report.left ? [tellWhatIsLeft(report.left)] : [])];
}
