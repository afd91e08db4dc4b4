import { MeshpipeError, type Metadata, type Point } from '@meshpipe/core/internal';
import { cornersPerCell, type Layout } from './layout.js';

/** Each has a row in the report, and that is held in memory. */
const MOST_LABELS = 100_000;

export interface LabelFigures {
  readonly label: number;
  readonly name?: string;
  cells: number;
  /** In 2D, the area. */
  volume: number;
  singularVertices: number;
}

export interface LabelsReport {
  readonly attribute: string;
  /** Where the boundary of some label pinches. */
  readonly singularVertices: number;
  /** The least of them in x, then y, then z. */
  readonly firstSingularVertex?: Point;
  /** Where the mesh itself is not a manifold. Labels are not tested there. */
  readonly nonManifoldVertices: number;
  readonly labels: readonly Readonly<LabelFigures>[];
}

/** A census as plain data, which can leave a worker. */
export interface Counts extends Omit<LabelsReport, 'attribute'> {
  readonly isDelaunay: boolean;
}

/** Counts by label, which add up over the pieces of a mesh. */
export class Census {
  singularVertices = 0;
  nonManifoldVertices = 0;
  isDelaunay = true;
  firstSingularVertex: Point | undefined;
  private readonly figures = new Map<number, LabelFigures>();

  of(label: number): LabelFigures {
    const known = this.figures.get(label);
    if (known) return known;
    if (this.figures.size === MOST_LABELS) {
      const advice = 'choose another attribute with --attribute';
      throw new MeshpipeError('input', `there are more than ${MOST_LABELS} labels; ${advice}`);
    }
    const fresh = { label, cells: 0, volume: 0, singularVertices: 0 };
    this.figures.set(label, fresh);
    return fresh;
  }

  addSingular(point: Point, count = 1): void {
    const first = this.firstSingularVertex ?? point;
    const order = point[0] - first[0] || point[1] - first[1] || point[2] - first[2];
    this.firstSingularVertex = order < 0 ? point : first;
    this.singularVertices += count;
  }

  add(counts: Counts): void {
    const { firstSingularVertex, singularVertices } = counts;
    if (firstSingularVertex) this.addSingular(firstSingularVertex, singularVertices);
    this.nonManifoldVertices += counts.nonManifoldVertices;
    this.isDelaunay &&= counts.isDelaunay;
    for (const added of counts.labels) {
      const figures = this.of(added.label);
      figures.cells += added.cells;
      figures.volume += added.volume;
      figures.singularVertices += added.singularVertices;
    }
  }

  counts(): Counts {
    const { singularVertices, firstSingularVertex, nonManifoldVertices, isDelaunay } = this;
    const labels = [...this.figures.values()].sort((a, b) => a.label - b.label);
    return { singularVertices, firstSingularVertex, nonManifoldVertices, labels, isDelaunay };
  }
}

export function reportLabels(counts: Counts, layout: Layout, metadata?: Metadata): LabelsReport {
  const { attribute } = layout;
  const dimension = cornersPerCell(layout) - 1;
  const names = new Map(
    metadata?.labels
      ?.filter((one) => one.attribute === attribute && (one.dimension ?? dimension) === dimension)
      .map(({ value, name }) => [value, name]),
  );
  const { singularVertices, firstSingularVertex, nonManifoldVertices } = counts;
  const labels = counts.labels.map(({ label, ...rest }) => {
    return { label, name: names.get(label), ...rest };
  });
  return { attribute, singularVertices, firstSingularVertex, nonManifoldVertices, labels };
}
