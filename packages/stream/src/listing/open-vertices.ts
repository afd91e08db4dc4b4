import {
  Growable,
  allocateLike,
  concatVertices,
  type Attribute,
  type Positions,
  type TypedArray,
  type Vertices,
} from '@meshpipe/core/internal';

function isAlike(a: Attribute, b: Attribute): boolean {
  const isSameType = a.values.constructor === b.values.constructor;
  return isSameType && a.name === b.name && a.size === b.size && a.blend === b.blend;
}

/** Batches with the same precision and attributes, end to end. */
class Run {
  private readonly positions: Growable<Positions>;
  private readonly columns: Growable<TypedArray>[];
  private readonly attributes: Attribute[];

  constructor({ positions, vertexAttributes }: Vertices) {
    this.positions = new Growable(allocateLike(positions, 0));
    this.columns = vertexAttributes.map(({ values }) => new Growable(allocateLike(values, 0)));
    this.attributes = vertexAttributes.map((one, i) => ({
      ...one,
      values: this.columns[i].values,
    }));
  }

  takes({ positions, vertexAttributes }: Vertices): boolean {
    return (
      positions.constructor === this.positions.values.constructor &&
      vertexAttributes.length === this.attributes.length &&
      vertexAttributes.every((attribute, i) => isAlike(attribute, this.attributes[i]))
    );
  }

  append({ positions, vertexAttributes }: Vertices): void {
    this.positions.append(positions);
    this.columns.forEach((column, i) => column.append(vertexAttributes[i].values));
  }

  /** Empties the run. The next `append` overwrites the result. */
  take(): Vertices {
    const vertices = {
      positions: this.positions.view(),
      vertexAttributes: this.attributes.map((one, i) => ({
        ...one,
        values: this.columns[i].view(),
      })),
    };
    for (const column of [this.positions, ...this.columns]) column.length = 0;
    return vertices;
  }
}

/**
 * The page of vertices that is being filled. Nearly every file is one run, whose memory then serves
 * every page: fresh memory costs more than parsing does.
 */
export class OpenVertices {
  private runs: Run[] = [];

  /** Copies the batch. */
  add(batch: Vertices): void {
    if (!this.runs.at(-1)?.takes(batch)) this.runs.push(new Run(batch));
    this.runs[this.runs.length - 1].append(batch);
  }

  /** All that was added since the last call. The next `add` overwrites it. */
  take(): Vertices {
    const parts = this.runs.map((run) => run.take()).filter(({ positions }) => positions.length);
    this.runs = this.runs.slice(-1);
    return concatVertices(parts);
  }
}
