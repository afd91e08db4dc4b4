import {
  CELL_TYPES,
  Growable,
  SOLID_FACES,
  cellTypeOfCode,
  cornerOffsets,
  typeCodesOf,
  type Cells,
  type Mesh,
} from '@meshpipe/core/internal';

export interface SolidFaces {
  /** Places in the `indices` of the solids. */
  readonly corners: Uint32Array;
  /** Face `f` has `corners[offsets[f]]` up to `corners[offsets[f + 1]]`. */
  readonly offsets: Uint32Array;
  /** The cell that each face bounds, ascending. */
  readonly sources: Uint32Array;
}

export function hasSolids({ cells }: Mesh): boolean {
  return cells.some(({ type }) => CELL_TYPES[type].dimension === 3);
}

type FaceTable = readonly (readonly number[])[];

const FACES_BY_CODE = Array.from({ length: 256 }, (_, code): FaceTable => {
  const type = cellTypeOfCode(code);
  const tables: Partial<Record<string, FaceTable>> = SOLID_FACES;
  return (type && tables[CELL_TYPES[type].linear]) ?? [];
});

/** Every face of every solid among `cells`. A second-order solid has those of its linear form. */
export function facesOfSolids(cells: Cells): SolidFaces {
  const cellOffsets = cornerOffsets(cells);
  const codes = typeCodesOf(cells);
  const corners = new Growable(new Uint32Array(64));
  const offsets = new Growable(new Uint32Array(64));
  const sources = new Growable(new Uint32Array(64));
  for (let cell = 0; cell < codes.length; cell++) {
    const start = cellOffsets[cell];
    if (codes[cell] === CELL_TYPES.polyhedron.code) {
      for (let corner = start; corner < cellOffsets[cell + 1]; corner++) {
        if (corner === start || cells.loopStarts?.[corner]) offsets.push(corners.length);
        corners.push(corner);
      }
    }
    for (const face of FACES_BY_CODE[codes[cell]]) {
      offsets.push(corners.length);
      for (const corner of face) corners.push(start + corner);
    }
    while (sources.length < offsets.length) sources.push(cell);
  }
  offsets.push(corners.length);
  return { corners: corners.view(), offsets: offsets.view(), sources: sources.view() };
}
