import {
  MeshpipeError,
  blockLength,
  fixedCorners,
  indicesWhere,
  keepVertices,
  selectCells,
  unusedVertices,
  usedVertexFlags,
  withoutNumbers,
  type Bounds,
  type CellBlock,
  type Mesh,
  type Positions,
  type Submesh,
} from '@meshpipe/core/internal';

const RULES = ['center', 'all', 'any'] as const;

export interface CropOptions {
  /** Its walls belong to it, and may be infinitely far. */
  readonly box: Bounds;
  /** What of a cell must be in the box: the mean of its corners (default), all of them, or any. */
  readonly rule?: (typeof RULES)[number];
  /** Keeps exactly what would have been dropped. */
  readonly invert?: boolean;
}

/** Checks the options, and fills in the defaults. */
export function resolveCrop(options: CropOptions): Required<CropOptions> {
  const { box, rule = 'center', invert = false } = options;
  const isTriple = (point?: readonly number[]): boolean =>
    point?.length === 3 && point.every((value) => typeof value === 'number' && !isNaN(value));
  if (!isTriple(box?.min) || !isTriple(box.max)) {
    throw new MeshpipeError('usage', '--box must be six numbers: the least x, y, z, then the most');
  }
  const axis = box.min.findIndex((least, k) => least > box.max[k]);
  if (axis >= 0) {
    const fault = `${'xyz'[axis]} runs from ${box.min[axis]} down to ${box.max[axis]}`;
    throw new MeshpipeError('usage', `--box takes the least x, y, z, then the most, but ${fault}`);
  }
  if (!RULES.includes(rule)) {
    throw new MeshpipeError('usage', `--rule must be one of ${RULES.join(', ')}, not "${rule}"`);
  }
  return { box, rule, invert };
}

function verticesInBox(positions: Positions, { min, max }: Bounds): Uint8Array {
  const isInside = new Uint8Array(positions.length / 3).fill(1);
  for (let axis = 0; axis < 3; axis++) {
    for (let vertex = 0; vertex < isInside.length; vertex++) {
      const value = positions[3 * vertex + axis];
      if (value < min[axis] || value > max[axis]) isInside[vertex] = 0;
    }
  }
  return isInside;
}

class CellTest {
  readonly isInside: Uint8Array;
  private readonly positions: Positions;
  private readonly options: Required<CropOptions>;

  constructor(positions: Positions, options: Required<CropOptions>) {
    this.positions = positions;
    this.options = options;
    this.isInside = verticesInBox(positions, options.box);
  }

  keptCells(block: CellBlock): Uint32Array {
    const { indices, offsets } = block;
    const corners = fixedCorners(block);
    const isKept = new Uint8Array(blockLength(block));
    for (let cell = 0, start = 0; cell < isKept.length; cell++) {
      const end = offsets ? offsets[cell + 1] : start + corners;
      isKept[cell] = Number(this.isInBox(indices, start, end) !== this.options.invert);
      start = end;
    }
    return indicesWhere(isKept);
  }

  private isInBox(indices: Uint32Array, start: number, end: number): boolean {
    const { rule } = this.options;
    let inside = 0;
    for (let corner = start; corner < end; corner++) inside += this.isInside[indices[corner]];
    if (inside === end - start) return true;
    return rule === 'center'
      ? this.hasCenterInBox(indices, start, end)
      : rule === 'any' && inside > 0;
  }

  /** It sums distances to the walls, so a cell that lies in a wall is not rounded out of it. */
  private hasCenterInBox(indices: Uint32Array, start: number, end: number): boolean {
    const { min, max } = this.options.box;
    for (let axis = 0; axis < 3; axis++) {
      let aboveMin = 0;
      let belowMax = 0;
      for (let corner = start; corner < end; corner++) {
        const value = this.positions[3 * indices[corner] + axis];
        aboveMin += value - min[axis];
        belowMax += max[axis] - value;
      }
      if (aboveMin < 0 || belowMax < 0) return false;
    }
    return true;
  }
}

export function cropPart(source: Mesh, options: Required<CropOptions>): Submesh {
  const mesh = withoutNumbers(source);
  const test = new CellTest(mesh.positions, options);
  const cells = mesh.cells
    .map((block) => selectCells(block, test.keptCells(block)))
    .filter((block) => blockLength(block) > 0);
  const isKept = usedVertexFlags({ ...mesh, cells });
  for (const point of unusedVertices(mesh)) {
    isKept[point] = test.isInside[point] ^ Number(options.invert);
  }
  return keepVertices({ ...mesh, cells }, isKept);
}

/**
 * Keeps the cells in a box, whole, with their vertices; and of the vertices that were in no cell,
 * those in the box.
 * @example cropMesh(mesh, { box: { min: [0, 0, -Infinity], max: [50, 50, Infinity] } })
 */
export function cropMesh(mesh: Mesh, options: CropOptions): Mesh {
  return cropPart(mesh, resolveCrop(options)).mesh;
}
