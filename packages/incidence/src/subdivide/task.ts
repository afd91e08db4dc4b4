import { NONE, countVertices, range } from '@meshpipe/core/internal';
import {
  defineTask,
  keyOfEachVertex,
  type NamedPiece,
  type Names,
  type Piece,
} from '@meshpipe/stream/internal';
import { halveEdges } from './subdivide-mesh.js';

/** Eight children, the nodes that they are gathered by, and their copy in the reply. */
const EXPANSION = 24;

/** Another piece can have an edge only if both its ends are shared. Their keys name its midpoint. */
function nameMidpoints(piece: Piece, ends: Uint32Array): Names {
  const keyOf = keyOfEachVertex(piece);
  const edges = range(0, ends.length / 2).filter(
    (edge) => keyOf[ends[2 * edge]] !== NONE && keyOf[ends[2 * edge + 1]] !== NONE,
  );
  const tuples = new Float64Array(2 * edges.length);
  for (let i = 0; i < edges.length; i++) {
    const a = keyOf[ends[2 * edges[i]]];
    const b = keyOf[ends[2 * edges[i] + 1]];
    tuples[2 * i] = Math.min(a, b);
    tuples[2 * i + 1] = Math.max(a, b);
  }
  const firstMiddle = countVertices(piece.mesh);
  return { vertices: edges.map((edge) => firstMiddle + edge), width: 2, tuples };
}

export const subdividePiece = defineTask(
  import.meta.url,
  'subdividePiece',
  (piece: Piece): NamedPiece => {
    const { mesh, ends } = halveEdges(piece.mesh);
    return { ...piece, mesh, names: nameMidpoints(piece, ends) };
  },
  (_, bytes) => EXPANSION * bytes,
);
