import {
  CELL_TYPES,
  MeshpipeError,
  NONE,
  blockLength,
  concatCells,
  cornerOffsets,
  createBlock,
  findBlock,
  type CellBlock,
  type CellType,
  type Cells,
  type Mesh,
} from '@meshpipe/core/internal';

/** The lines of a mesh and the sides of its faces, as one list of segments. Lines come first. */
export interface Outline {
  readonly lines: CellBlock;
  /** The faces of all types. */
  readonly polygons: Cells;
  /** Two vertices for each segment. */
  readonly ends: Uint32Array;
  /** NONE for a line. */
  readonly polygonOf: Int32Array;
  /** 1 for each side of a polygon's first ring. */
  readonly isOuter: Uint8Array;
}

const FACE_TYPES: readonly CellType[] = ['triangle', 'polygon', 'quad'];

function refuseOtherCells({ cells }: Mesh): void {
  for (const block of cells) {
    const { dimension, linear } = CELL_TYPES[block.type];
    if (blockLength(block) === 0 || (dimension < 3 && linear === block.type)) continue;
    const fault = dimension === 3 ? 'is not planar' : 'has curved sides';
    throw new MeshpipeError(
      'input',
      `the mesh ${fault}: it has ${block.type} cells, and an outline is made of lines and polygons`,
    );
  }
}

function listSides({ lines, polygons, ends, polygonOf, isOuter }: Outline): void {
  const { indices, loopStarts } = polygons;
  const offsets = cornerOffsets(polygons);
  let segment = blockLength(lines);
  for (let polygon = 0; polygon < offsets.length - 1; polygon++) {
    const end = offsets[polygon + 1];
    for (let corner = offsets[polygon], ringStart = corner; corner < end; corner++, segment++) {
      const closesRing = corner + 1 === end || loopStarts?.[corner + 1] === 1;
      ends[2 * segment] = indices[corner];
      ends[2 * segment + 1] = indices[closesRing ? ringStart : corner + 1];
      polygonOf[segment] = polygon;
      isOuter[segment] = Number(ringStart === offsets[polygon]);
      if (closesRing) ringStart = corner + 1;
    }
  }
}

export function readOutline(mesh: Mesh): Outline {
  refuseOtherCells(mesh);
  const lines = findBlock(mesh, 'line') ?? createBlock('line', []);
  const faces = mesh.cells.filter(({ type }) => FACE_TYPES.includes(type));
  const polygons = faces.length > 0 ? concatCells<Cells>(faces) : createBlock('triangle', []);
  const count = blockLength(lines) + polygons.indices.length;
  const outline = {
    lines,
    polygons,
    ends: new Uint32Array(2 * count),
    polygonOf: new Int32Array(count).fill(NONE),
    isOuter: new Uint8Array(count),
  };
  outline.ends.set(lines.indices);
  listSides(outline);
  return outline;
}

/** The signed area that the first ring of each polygon encloses. */
export function outerAreas(outline: Outline, xy: Float64Array): Float64Array {
  const { polygons, ends, polygonOf, isOuter } = outline;
  const offsets = cornerOffsets(polygons);
  const areas = new Float64Array(offsets.length - 1);
  for (let segment = 0; segment < isOuter.length; segment++) {
    if (!isOuter[segment]) continue;
    // Measured from a corner, so that a far-off origin costs no digits.
    const o = 2 * polygons.indices[offsets[polygonOf[segment]]];
    const a = 2 * ends[2 * segment];
    const b = 2 * ends[2 * segment + 1];
    const forward = (xy[a] - xy[o]) * (xy[b + 1] - xy[o + 1]);
    const backward = (xy[a + 1] - xy[o + 1]) * (xy[b] - xy[o]);
    areas[polygonOf[segment]] += (forward - backward) / 2;
  }
  return areas;
}
