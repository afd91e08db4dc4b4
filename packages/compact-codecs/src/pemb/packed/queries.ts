// Answers from a packed PEMB. They reach across its cuts, which users never see.
import { NONE, dimensionOf, type CellType, type Positions } from '@meshpipe/core/internal';
import { normalOfTriangles } from '@meshpipe/geometry/internal';
import { counterClockwise, isBorder, type Halfedge } from '@meshpipe/halfedge';
import {
  readVertices,
  valuesByName,
  type FaceAnswer,
  type VertexAnswer,
} from '@meshpipe/stream/internal';
import { brokenEmbedding, type StoredPemb } from './stored-pemb.js';
import { unpackCells } from './unpack.js';

interface Fan {
  /** One from the vertex in each face, counter-clockwise. */
  readonly sides: Halfedge[];
  readonly closed: boolean;
}

function fanOf(stored: StoredPemb, first: Halfedge): Fan {
  const { pemb } = stored;
  const met = new Set([first]);
  function follow(turn: (h: Halfedge) => Halfedge): [sides: Halfedge[], end: Halfedge] {
    const sides: Halfedge[] = [];
    for (let h = turn(first); ; h = turn(h)) {
      if (h === NONE || h === first) return [sides, h];
      if (met.has(h)) throw brokenEmbedding();
      met.add(h);
      sides.push(h);
    }
  }
  const [after, end] = follow((h) => stored.across(pemb.previous(h)));
  if (end === first) return { sides: [first, ...after], closed: true };
  const [before] = follow((h) => {
    const twin = stored.across(h);
    return twin === NONE ? twin : pemb.next(twin);
  });
  return { sides: [...before.reverse(), first, ...after], closed: false };
}

function fansOf(stored: StoredPemb, vertex: number): Fan[] {
  const fans: Fan[] = [];
  const met = new Set<Halfedge>();
  for (const h of stored.halfedgesOfVertex(vertex)) {
    const first = isBorder(stored.pemb, h) ? counterClockwise(stored.pemb, h) : h;
    if (met.has(first)) continue;
    const fan = fanOf(stored, first);
    for (const side of fan.sides) met.add(side);
    fans.push(fan);
  }
  return fans;
}

/** The vector area of a face is that of any fan of triangles in it. */
function normalOfFaces(stored: StoredPemb, numbers: readonly number[]): VertexAnswer['normal'] {
  const triangles = numbers.flatMap((number) => {
    const [first, ...rest] = unpackCells(stored, Uint32Array.of(number)).cells.indices;
    return rest.slice(1).flatMap((vertex, i) => [first, rest[i], vertex]);
  });
  return normalOfTriangles(
    stored.values.positions.gather(Uint32Array.from(triangles)) as Positions,
  );
}

export function describeVertex(stored: StoredPemb, vertex: number): VertexAnswer {
  const { pemb } = stored;
  const fans = fansOf(stored, vertex).map(({ sides, closed }) => {
    const rim = sides.map((h) => pemb.next(h));
    if (!closed) rim.push(pemb.previous(sides[sides.length - 1]));
    const vertices = rim.map((h) => stored.vertexOf(h));
    return { closed, vertices, faces: sides.map((h) => stored.faceOf(h)) };
  });
  const faces = [...new Set(fans.flatMap((fan) => fan.faces))];
  const own = readVertices(stored.values, (section) => section.gather(Uint32Array.of(vertex)));
  return {
    vertex,
    position: [own.positions[0], own.positions[1], own.positions[2]],
    normal: normalOfFaces(stored, faces),
    ring: [...new Set(fans.flatMap((fan) => fan.vertices))].filter((other) => other !== vertex),
    faces,
    border: fans.some(({ closed }) => !closed),
    fans,
    attributes: valuesByName(own.vertexAttributes),
  };
}

/** A line or a point has no neighbours. */
export function describeFace(stored: StoredPemb, face: number): FaceAnswer {
  const { cells, rows } = unpackCells(stored, Uint32Array.of(face));
  const sides = dimensionOf(cells.type as CellType) === 2 ? rows : [];
  const twins = Array.from(sides, (h) => stored.across(h as Halfedge));
  return {
    face,
    vertices: Array.from(cells.indices),
    neighbors: twins.map((twin) => (twin === NONE ? null : stored.faceOf(twin))),
    normal: normalOfFaces(stored, [face]),
    attributes: valuesByName(cells.cellAttributes),
    cornerAttributes: valuesByName(cells.cornerAttributes),
  };
}
