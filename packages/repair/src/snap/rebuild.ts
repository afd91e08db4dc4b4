import {
  CELL_TYPES,
  Growable,
  NONE,
  blendRows,
  faceCode,
  findRoot,
  flagsAt,
  gatherAttributes,
  gatherRows,
  joinBlocks,
  range,
  renameVertices,
  splitByType,
  typeCodesOf,
  type Attribute,
  type CellBlock,
  type Mesh,
} from '@meshpipe/core/internal';
import { isFaceBlock } from '@meshpipe/topology/internal';
import type { Rings } from './rings.js';

/** The attributes of all corners, the added ones too. */
function extendAttributes(rings: Rings): Attribute[] {
  const oldCount = rings.faces.origins.length;
  const ancestors = range(0, oldCount + rings.added.length).map((at) => rings.ancestorOf(at));
  const attributes = gatherAttributes(rings.faces.cells.cornerAttributes, ancestors);
  for (const attribute of attributes) {
    rings.added.forEach(({ from, to, share }, i) => {
      const weights = Float64Array.of(1 - share, share);
      blendRows(attribute, Int32Array.of(from, to), weights, oldCount + i);
    });
  }
  return attributes;
}

/** The faces as they are now, one after the other. */
class FaceList {
  readonly corners = new Growable(new Uint32Array(64));
  readonly offsets = [0];
  readonly codes: number[] = [];
  /** The face of the input that each is, or is part of. */
  readonly sources: number[] = [];
  readonly loopStarts: number[] = [];
  private readonly rings: Rings;

  constructor(rings: Rings) {
    this.rings = rings;
    const { faces, addedFaces } = rings;
    const isChanged = new Uint8Array(faces.sides.starts.length - 1);
    rings.added.forEach((_, i) => {
      const corner = faces.origins.length + i;
      if (rings.origin(corner) !== NONE) isChanged[faces.faceOf(rings.ancestorOf(corner))] = 1;
    });
    const isListed = new Uint8Array(faces.origins.length + rings.added.length);
    // The first of a triangle's corners may have gone to a part that was split off.
    for (const corner of addedFaces) for (const at of this.ringOf(corner)) isListed[at] = 1;
    typeCodesOf(faces.cells).forEach((code, face) => {
      if (isChanged[face]) this.addChanged(face, isListed);
      else this.addAsItWas(face, code);
    });
    for (const corner of addedFaces) {
      this.corners.append(this.ringOf(corner));
      this.endFace(faces.faceOf(rings.ancestorOf(corner)), CELL_TYPES.triangle.code);
    }
  }

  private ringOf(first: number): number[] {
    const ring = [first];
    for (let at = this.rings.next(first); at !== first; at = this.rings.next(at)) ring.push(at);
    return ring;
  }

  private addAsItWas(face: number, code: number): void {
    const { sides, cells } = this.rings.faces;
    for (let corner = sides.starts[face]; corner < sides.starts[face + 1]; corner++) {
      if (cells.loopStarts?.[corner]) this.loopStarts.push(this.corners.length);
      this.corners.push(corner);
    }
    this.endFace(face, code);
  }

  private addChanged(face: number, isListed: Uint8Array): void {
    const { starts } = this.rings.faces.sides;
    const start = this.corners.length;
    let ringCount = 0;
    for (let corner = starts[face]; corner < starts[face + 1]; corner++) {
      if (isListed[corner] || this.rings.origin(corner) === NONE) continue;
      if (ringCount++ > 0) this.loopStarts.push(this.corners.length);
      const ring = this.ringOf(corner);
      for (const at of ring) isListed[at] = 1;
      this.corners.append(ring);
    }
    if (ringCount > 0) this.endFace(face, faceCode(this.corners.length - start));
  }

  private endFace(source: number, code: number): void {
    this.offsets.push(this.corners.length);
    this.codes.push(code);
    this.sources.push(source);
  }
}

/** The edited mesh. The vertices keep their indices, so a merged one is left unused. */
export function rebuildMesh(mesh: Mesh, rings: Rings): Mesh {
  const { cells, sides } = rings.faces;
  const leaders = rings.leaders.map((_, vertex) => findRoot(rings.leaders, vertex));
  const list = new FaceList(rings);
  const corners = list.corners.view();
  const vertices = corners.map((corner) =>
    corner < sides.origins.length ? sides.origins[corner] : rings.origin(corner),
  );
  const faces = splitByType({
    type: 'mixed',
    indices: gatherRows(leaders, 1, vertices),
    offsets: Uint32Array.from(list.offsets),
    typeCodes: Uint8Array.from(list.codes),
    loopStarts: cells.loopStarts && flagsAt(Uint32Array.from(list.loopStarts), corners.length),
    cellAttributes: gatherAttributes(cells.cellAttributes, Uint32Array.from(list.sources)),
    cornerAttributes: gatherAttributes(extendAttributes(rings), corners),
  }) as CellBlock[];
  const others = mesh.cells.filter((block) => !isFaceBlock(block));
  return {
    ...mesh,
    cells: joinBlocks([...others.map((b) => renameVertices(b, leaders)), ...faces]),
  };
}
