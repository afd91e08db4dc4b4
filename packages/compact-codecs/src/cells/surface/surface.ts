// A codec for well-behaved surfaces takes any triangles once it is wrapped in these steps:
//
//     orient   turns triangles to agree with their neighbours, and flags them
//     cut      gives each fan about a vertex a vertex of its own, and lists those to weld
//     fill     closes each hole with triangles about a dummy vertex, and flags that
//
// Each writes its table after the code of what it wraps, and decode.ts undoes them.
import type { RangeEncoder } from '../../entropy/range-encoder.js';

export interface Surface {
  readonly indices: Uint32Array;
  /** NONE at a border, and wherever the triangles are not an oriented manifold. */
  readonly twins: Int32Array;
  readonly vertexCount: number;
}

/** @returns For each corner that the decoder will give, the corner of the surface that it is. */
export type SurfaceEncoder = (encoder: RangeEncoder, surface: Surface) => Uint32Array;
