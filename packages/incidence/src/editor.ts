import {
  CELL_TYPES,
  Growable,
  MeshpipeError,
  createBlock,
  createMesh,
  isCellType,
  joinBlocks,
  validateMesh,
  type CellBlock,
  type CellType,
  type Mesh,
} from '@meshpipe/core/internal';

class OpenBlock {
  private readonly indices = new Growable(new Uint32Array(64));
  private readonly loopStarts = new Growable(new Uint8Array(64));
  private readonly offsets = new Growable(new Uint32Array(64));

  add(loops: readonly ArrayLike<number>[]): void {
    this.offsets.push(this.indices.length);
    for (let loop = 0; loop < loops.length; loop++) {
      this.indices.append(loops[loop]);
      for (let k = 0; k < loops[loop].length; k++)
        this.loopStarts.push(loop > 0 && k === 0 ? 1 : 0);
    }
  }

  close(type: CellType): CellBlock {
    const indices = this.indices.view().slice();
    if (CELL_TYPES[type].corners > 0) return createBlock(type, indices);
    const offsets = new Uint32Array(this.offsets.length + 1).fill(indices.length);
    offsets.set(this.offsets.view());
    const flags = this.loopStarts.view();
    const loopStarts = flags.includes(1) ? flags.slice() : undefined;
    return { ...createBlock(type, indices, offsets), loopStarts };
  }
}

const refusal = (fault: string): MeshpipeError => new MeshpipeError('usage', fault);

/** Builds a mesh vertex by vertex and cell by cell. No count is needed in advance. */
export class MeshEditor {
  private readonly positions = new Growable(new Float64Array(64));
  private readonly blocks = new Map<CellType, OpenBlock>();

  /** @returns The vertex's number. */
  addVertex(x: number, y = 0, z = 0): number {
    this.positions.push(x);
    this.positions.push(y);
    this.positions.push(z);
    return this.positions.length / 3 - 1;
  }

  /**
   * @param loops Vertices that were added before: one list, or the outline and the holes of a
   * polygon, or the faces of a polyhedron.
   */
  addCell(type: CellType, ...loops: ArrayLike<number>[]): void {
    if (!isCellType(type)) throw refusal(`"${String(type)}" is not a type of cell`);
    const { corners } = CELL_TYPES[type];
    if (corners > 0 && (loops.length !== 1 || loops[0].length !== corners)) {
      throw refusal(`a ${type} cell takes one list of ${corners} vertices`);
    }
    if (corners === 0 && (loops.length === 0 || loops.some(({ length }) => length < 3))) {
      throw refusal(`a ${type} cell takes lists of at least 3 vertices`);
    }
    for (const loop of loops) for (let k = 0; k < loop.length; k++) this.checkVertex(loop[k]);
    let block = this.blocks.get(type);
    if (!block) this.blocks.set(type, (block = new OpenBlock()));
    block.add(loops);
  }

  /** A checked copy of the mesh so far, with a block for each type. */
  close(): Mesh {
    const blocks = Array.from(this.blocks, ([type, block]) => block.close(type));
    const mesh = createMesh(this.positions.view().slice(), joinBlocks(blocks));
    validateMesh(mesh);
    return mesh;
  }

  private checkVertex(vertex: number): void {
    if (Number.isInteger(vertex) && vertex >= 0 && 3 * vertex < this.positions.length) return;
    throw refusal(`there is no vertex ${vertex}; add a vertex before its cells`);
  }
}
