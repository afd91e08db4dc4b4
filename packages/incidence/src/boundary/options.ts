import { MeshpipeError, type LabelName, type Metadata } from '@meshpipe/core/internal';

export interface BoundaryOptions {
  /** Also give each face between two cells whose `label` differs. */
  readonly interfaces?: boolean;
  /** Add the attributes `parentVertex`, `parentCell` and `parentFace`. */
  readonly maps?: boolean;
  /** Add the attribute `shell`: 1, 2, … on outer surfaces and -1, -2, … on cavities. */
  readonly shells?: boolean;
}

export type BoundarySettings = Required<BoundaryOptions>;

/** Faces are lines for a surface, and vertices for lines. */
export interface BoundaryReport {
  readonly boundaryFaces: number;
  readonly interfaceFaces: number;
  /** The faces of both kinds that the input had as cells, whose labels they keep. */
  readonly markedFaces: number;
  /** Solids that were inside out. Their faces are turned. */
  readonly turnedCells: number;
  /** Cells of a lower dimension that are not among the faces, such as marked edges. */
  readonly droppedCells: number;
  /** Only with `shells`. */
  readonly outerShells?: number;
  readonly cavities?: number;
}

export type BoundaryCounts = Omit<BoundaryReport, 'outerShells' | 'cavities'>;

export const NO_COUNTS: BoundaryCounts = {
  boundaryFaces: 0,
  interfaceFaces: 0,
  markedFaces: 0,
  turnedCells: 0,
  droppedCells: 0,
};

export const LABEL = 'label';
export const PARENT_LABEL = 'parentLabel';
export const NEIGHBOR_LABEL = 'neighborLabel';

export function resolveBoundarySettings(options: BoundaryOptions): BoundarySettings {
  const { interfaces = false, maps = false, shells = false } = options;
  if (interfaces && shells) {
    const fault = '--shells numbers closed surfaces, which --interfaces would join; choose one';
    throw new MeshpipeError('usage', fault);
  }
  return { interfaces, maps, shells };
}

export function checkDimension(dimension: number, { shells }: BoundarySettings): void {
  if (!shells || dimension === 3 || dimension === 0) return;
  throw new MeshpipeError('input', '--shells needs a volume mesh, and this one has no solids');
}

/** The names of materials move to the attributes that now hold them. */
export function boundaryMetadata(
  metadata: Metadata | undefined,
  dimension: number,
  { interfaces }: BoundarySettings,
): Metadata | undefined {
  if (!metadata?.labels) return metadata;
  const holders = interfaces ? [PARENT_LABEL, NEIGHBOR_LABEL] : [PARENT_LABEL];
  const labels = metadata.labels.flatMap((label): LabelName[] => {
    if (label.attribute !== LABEL) return [label];
    const isOf = (wanted: number): boolean => (label.dimension ?? wanted) === wanted;
    const moved = holders.map((attribute) => ({ attribute, value: label.value, name: label.name }));
    return [...(isOf(dimension - 1) ? [label] : []), ...(isOf(dimension) ? moved : [])];
  });
  return { ...metadata, labels };
}
