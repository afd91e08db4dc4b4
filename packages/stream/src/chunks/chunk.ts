import {
  Growable,
  NONE,
  countVertices,
  createMesh,
  flagsAt,
  gatherRows,
  type Mesh,
} from '@meshpipe/core/internal';

/** A part of a mesh, with names for the vertices that other parts may hold too. */
export interface Piece {
  readonly mesh: Mesh;
  /** The shared vertices, ascending. */
  readonly shared: Uint32Array;
  /** The stream-wide key of each shared vertex: an integer below 2^53. */
  readonly keys: Float64Array;
}

/**
 * One item of a stream. Every cell is in exactly one chunk. The stream's metadata is in the mesh
 * of its first chunk; an empty stream has one empty chunk.
 */
export interface Chunk extends Piece {
  /** The keys that no later chunk holds, whether this one does or not. Each is closed once. */
  readonly closes: Float64Array;
}

/** A whole mesh as the only chunk of a stream. */
export function soleChunk(mesh: Mesh = createMesh()): Chunk {
  return {
    mesh,
    shared: new Uint32Array(0),
    keys: new Float64Array(0),
    closes: new Float64Array(0),
  };
}

/** 1 for each shared vertex. */
export function sharedFlags({ mesh, shared }: Piece): Uint8Array {
  return flagsAt(shared, countVertices(mesh));
}

/** The key of each vertex, or NONE. */
export function keyOfEachVertex({ mesh, shared, keys }: Piece): Float64Array {
  const keyOf = new Float64Array(countVertices(mesh)).fill(NONE);
  for (let i = 0; i < shared.length; i++) keyOf[shared[i]] = keys[i];
  return keyOf;
}

function keyedVertices(keyOf: Float64Array): Uint32Array {
  const shared = new Growable(new Uint32Array(64));
  for (let vertex = 0; vertex < keyOf.length; vertex++) {
    if (keyOf[vertex] !== NONE) shared.push(vertex);
  }
  return shared.view();
}

/** The inverse of `keyOfEachVertex`. */
export function pieceOf(mesh: Mesh, keyOf: Float64Array): Piece {
  const shared = keyedVertices(keyOf);
  return { mesh, shared, keys: gatherRows(keyOf, 1, shared) };
}

/** What a kernel makes of the mesh of a chunk. */
export interface Edited {
  readonly mesh: Mesh;
  /**
   * For each vertex, the vertex of the input that it is, or NONE for a new one.
   * Absent when the input's vertices keep their indices.
   */
  readonly sources?: Int32Array | Uint32Array;
}

/** The edited mesh, with the keys of the shared vertices that are still in it. */
export function followEdit(
  { shared, keys }: Omit<Piece, 'mesh'>,
  { mesh, sources }: Edited,
): Piece {
  if (!sources) return { mesh, shared, keys };
  const keyBefore = new Float64Array((shared.at(-1) ?? NONE) + 1).fill(NONE);
  for (let i = 0; i < shared.length; i++) keyBefore[shared[i]] = keys[i];
  const keyOf = new Float64Array(sources.length).fill(NONE);
  for (let vertex = 0; vertex < sources.length; vertex++) {
    const source = sources[vertex];
    if (source !== NONE && source < keyBefore.length) keyOf[vertex] = keyBefore[source];
  }
  return pieceOf(mesh, keyOf);
}
