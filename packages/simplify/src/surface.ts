import {
  blockLength,
  countVertices,
  createAttribute,
  createBlock,
  findAttribute,
  findBlock,
  isScratch,
  joinBlocks,
  keepVertices,
  scratchAttribute,
  scratchName,
  selectCells,
  setFlags,
  usedVertexFlags,
  withoutNumbers,
  type Attribute,
  type CellBlock,
  type Mesh,
  type Submesh,
} from '@meshpipe/core/internal';
import { DirectedEdges } from '@meshpipe/directed-edge';

function copyOf(attributes: readonly Attribute[]): Attribute[] {
  return attributes
    .filter((attribute) => !isScratch(attribute))
    .map(({ name, size, blend, values }) => createAttribute(name, size, values.slice(), blend));
}

/** Numbers that last from round to round, and whether they are zeros that no round has seen. */
export interface State {
  readonly values: Float64Array;
  readonly isNew: boolean;
}

/** A working copy of a mesh's triangles. Its other cells only pin their vertices. */
export class Surface {
  readonly topology: DirectedEdges;
  /** 1 for each vertex that a cell outside these triangles uses. */
  readonly held: Uint8Array;
  /** Three more numbers at the end are a spare vertex, for trying a position out. */
  readonly positions: Float64Array;
  readonly spareVertex: number;
  /** Whether new positions must be Float32 values, so that checks see what will be stored. */
  readonly isSinglePrecision: boolean;
  readonly vertexAttributes: readonly Attribute[];
  readonly faceAttributes: readonly Attribute[];
  readonly cornerAttributes: readonly Attribute[];
  /** As they were given. */
  readonly triangles: CellBlock;
  private readonly source: Mesh;
  private readonly otherCells: readonly CellBlock[];
  private readonly vertexStates: Attribute[] = [];
  private readonly faceStates: Attribute[] = [];

  /** @param locked 1 for each vertex that has cells elsewhere. */
  constructor(mesh: Mesh, locked?: Uint8Array) {
    const vertexCount = countVertices(mesh);
    this.source = mesh;
    this.triangles = findBlock(mesh, 'triangle') ?? createBlock('triangle', []);
    this.otherCells = mesh.cells.filter((block) => block !== this.triangles);
    const held = locked ? locked.slice() : new Uint8Array(vertexCount);
    for (const { indices } of this.otherCells) setFlags(held, indices);
    this.held = held;
    this.topology = new DirectedEdges(this.triangles.indices, vertexCount, held);
    this.positions = new Float64Array(3 * vertexCount + 3);
    this.positions.set(mesh.positions);
    this.spareVertex = vertexCount;
    this.isSinglePrecision = mesh.positions instanceof Float32Array;
    this.vertexAttributes = copyOf(mesh.vertexAttributes);
    this.faceAttributes = copyOf(this.triangles.cellAttributes);
    this.cornerAttributes = copyOf(this.triangles.cornerAttributes);
  }

  /** Takes over the array that the mesh carries under this name, if it has one. */
  vertexState(name: string, size: number): State {
    const { source, spareVertex, vertexStates } = this;
    return adopt(source.vertexAttributes, name, size, spareVertex, vertexStates);
  }

  faceState(name: string, size: number): State {
    const { triangles, faceStates } = this;
    return adopt(triangles.cellAttributes, name, size, blockLength(triangles), faceStates);
  }

  /** Puts the spare vertex at `offset` from a vertex, as nearly as the mesh can store. */
  placeSpare(vertex: number, offset: Float64Array): void {
    const { positions, spareVertex } = this;
    for (let axis = 0; axis < 3; axis++) {
      const value = positions[3 * vertex + axis] + offset[axis];
      positions[3 * spareVertex + axis] = this.isSinglePrecision ? Math.fround(value) : value;
    }
  }

  /** Moves a vertex to the spare one's place, and writes how far that was. */
  moveToSpare(vertex: number, offset: Float64Array): void {
    const { positions, spareVertex } = this;
    for (let axis = 0; axis < 3; axis++) {
      offset[axis] = positions[3 * spareVertex + axis] - positions[3 * vertex + axis];
      positions[3 * vertex + axis] = positions[3 * spareVertex + axis];
    }
  }

  /**
   * The mesh as edited, with its states as scratch attributes and no unused vertex.
   * @param faces Those to keep, and `corners` the vertices of all: by default, the topology's.
   */
  toMesh(faces = this.topology.liveFaces(), corners = this.topology.origins): Submesh {
    const triangles: CellBlock = {
      type: 'triangle',
      indices: new Uint32Array(corners.buffer, 0, 3 * this.topology.faceSlots),
      cellAttributes: [...this.faceAttributes, ...this.faceStates],
      cornerAttributes: this.cornerAttributes,
    };
    const positions = this.positions.subarray(0, 3 * this.spareVertex);
    const edited = withoutNumbers({
      positions,
      vertexAttributes: [...this.vertexAttributes, ...this.vertexStates],
      cells: joinBlocks([selectCells(triangles, faces), ...this.otherCells]),
      metadata: this.source.metadata,
    });
    const { mesh, sources } = keepVertices(edited, usedVertexFlags(edited));
    if (!this.isSinglePrecision) return { mesh, sources };
    return { mesh: { ...mesh, positions: new Float32Array(mesh.positions) }, sources };
  }
}

function adopt(
  carried: readonly Attribute[],
  name: string,
  size: number,
  rows: number,
  states: Attribute[],
): State {
  const found = findAttribute(carried, scratchName(name));
  const isNew = found?.size !== size;
  const values = isNew ? new Float64Array(rows * size) : (found.values as Float64Array);
  states.push(scratchAttribute(name, size, values));
  return { values, isNew };
}
