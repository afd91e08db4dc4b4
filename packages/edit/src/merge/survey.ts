import {
  countCells,
  countVertices,
  largestIndex,
  precisionOf,
  specOf,
  uniteSpecs,
  type AttributeDomain,
  type AttributeSpec,
  type Mesh,
  type Metadata,
  type Precision,
} from '@meshpipe/core/internal';

/** What a merge must know of one input before it can write anything. */
export class InputSurvey {
  metadata: Metadata | undefined;
  /** Absent while the input is empty. */
  precision: Precision | undefined;
  readonly specs: Record<AttributeDomain, AttributeSpec[]> = { vertex: [], cell: [], corner: [] };
  cellCount = 0;
  isNumbered = true;
  /** One more than the largest of the `vertexNumbers`. */
  vertexNumberCount = 0;

  /** Call with every part of the input, in order. */
  add(mesh: Mesh): void {
    const { specs } = this;
    this.metadata ??= mesh.metadata;
    if (countVertices(mesh) === 0) return;
    if (this.precision !== 'float64') this.precision = precisionOf(mesh);
    specs.vertex = uniteSpecs(specs.vertex, mesh.vertexAttributes.map(specOf));
    for (const block of mesh.cells) {
      specs.cell = uniteSpecs(specs.cell, block.cellAttributes.map(specOf));
      specs.corner = uniteSpecs(specs.corner, block.cornerAttributes.map(specOf));
    }
    this.cellCount += countCells(mesh);
    this.isNumbered &&= Boolean(mesh.vertexNumbers) && mesh.cells.every((one) => one.cellNumbers);
    const largest = mesh.vertexNumbers ? largestIndex(mesh.vertexNumbers) : -1;
    this.vertexNumberCount = Math.max(this.vertexNumberCount, largest + 1);
  }
}
