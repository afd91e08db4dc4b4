// What a command changed and what is left, in words.
import { countOf, formatNumber } from '@meshpipe/cli/internal';
import type { HoleReport, RepairLabelsReport, RepairReport } from '@meshpipe/repair';
import type { OrientReport } from '@meshpipe/topology';

export const countOfVertices = (count: number): string => countOf(count, 'vertex', 'vertices');

const percent = (share: number): string => `${Number((100 * share).toPrecision(3))}%`;

/** The phrases whose counts are not 0. */
function listChanges(changes: readonly [count: number, phrase: string][]): string {
  const made = changes.filter(([count]) => count > 0);
  return made.map(([, phrase]) => phrase).join(', ') || 'changed nothing';
}

type Change = Exclude<keyof RepairReport, 'left'>;

/** In the order of the steps. A change that did not happen is not told. */
const WORDING: Record<Change, (count: number) => string> = {
  weldedVertices: (count) => `welded ${countOfVertices(count)}`,
  collapsedCells: (count) => `dropped ${countOf(count, 'collapsed cell')}`,
  trimmedFaces: (count) => `took repeated corners from ${countOf(count, 'face')}`,
  repeatedFaces: (count) => `dropped ${countOf(count, 'repeated face')}`,
  wallFaces: (count) => `dropped ${countOf(count, 'face')} between solids`,
  snappedVertices: (count) => `snapped ${countOfVertices(count)}`,
  flippedFaces: (count) => `flipped ${countOf(count, 'face')} that disagreed`,
  splitVertices: (count) => `cut to manifold with ${countOf(count, 'new vertex', 'new vertices')}`,
  holesFilled: (count) => `filled ${countOf(count, 'hole')}`,
  facesAdded: (count) => `added ${countOf(count, 'face')}`,
  handlesRemoved: (count) => `removed ${countOf(count, 'handle')}`,
  insideOutFaces: (count) => `turned ${countOf(count, 'face')} outward`,
  separatedVertices: (count) => `moved ${countOfVertices(count)} apart by a hair`,
};

function tellChanges(report: RepairReport): string {
  const changes = Object.keys(WORDING) as Change[];
  return listChanges(changes.map((change) => [report[change], WORDING[change](report[change])]));
}

function tellWhatIsLeft({ parts, openParts, boundaryEdges }: Required<RepairReport>['left']) {
  if (parts === 0) return 'left: no faces';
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

export function tellOrientation(report: OrientReport): string[] {
  const { flippedFaces, patches, openPatches, cavities } = report;
  const change = listChanges([[flippedFaces, `flipped ${countOf(flippedFaces, 'face')}`]]);
  const kinds = `${formatNumber(openPatches)} open, ${countOf(cavities, 'cavity', 'cavities')}`;
  return [`${change} in ${countOf(patches, 'patch', 'patches')} (${kinds})`];
}

export function tellHoles(report: HoleReport): string[] {
  const { holesFilled, facesAdded, verticesAdded, verticesJoined, borderEdgesLeft } = report;
  const changes = listChanges([
    [holesFilled, WORDING.holesFilled(holesFilled)],
    [facesAdded, WORDING.facesAdded(facesAdded)],
    [verticesAdded, `added ${countOfVertices(verticesAdded)}`],
    [verticesJoined, `joined ${countOfVertices(verticesJoined)} along cracks`],
  ]);
  return [changes, `left: ${countOf(borderEdgesLeft, 'boundary edge')}`];
}

export function tellLabelRepair(report: RepairLabelsReport): string[] {
  const { attribute, singularVertices, relabelledCells, addedVertices, changedVolume } = report;
  const found = countOf(singularVertices, 'singular vertex', 'singular vertices');
  const changes = listChanges([
    [relabelledCells, `relabelled ${countOf(relabelledCells, 'cell')}`],
    [addedVertices, `added ${countOfVertices(addedVertices)}`],
    [changedVolume, `changed ${percent(changedVolume)} of the mesh by size`],
  ]);
  const { boundaryDistance } = report;
  const moved = boundaryDistance
    ? [`the boundaries moved by ${percent(boundaryDistance)} of the diagonal (RMS)`]
    : [];
  return [`found ${found} in ${attribute}; ${changes}`, ...moved];
}
