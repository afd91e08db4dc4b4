// What every structure in a packed file offers, whichever package holds it.
import type { Attribute, Mesh, Point } from '@meshpipe/core/internal';
import type { Listing } from '../listing/listing.js';

type AttributeValues = Readonly<Record<string, readonly number[]>>;

export const valuesByName = (attributes: readonly Attribute[]): AttributeValues =>
  Object.fromEntries(attributes.map(({ name, values }) => [name, Array.from(values)]));

/** Faces at a vertex that hang together by their edges, counter-clockwise. */
export interface VertexFan {
  readonly closed: boolean;
  /** Face i lies between vertices i and i + 1. An open fan has one vertex more than faces. */
  readonly vertices: readonly number[];
  readonly faces: readonly number[];
}

export interface VertexAnswer {
  readonly vertex: number;
  readonly position: Point;
  /** The mean of its faces' normals, weighted by area. Zero where there is none. */
  readonly normal: Point;
  /** The vertices that an edge joins to it, each once. */
  readonly ring: readonly number[];
  readonly faces: readonly number[];
  readonly border: boolean;
  /** A pinched vertex has several, and an unused one none. */
  readonly fans: readonly VertexFan[];
  readonly attributes: AttributeValues;
}

export interface FaceAnswer {
  readonly face: number;
  readonly vertices: readonly number[];
  /** The face beyond the edge from vertex i to the next, or null at a border. */
  readonly neighbors: readonly (number | null)[];
  readonly normal: Point;
  readonly attributes: AttributeValues;
  /** The rows of its corners, one after another. */
  readonly cornerAttributes: AttributeValues;
}

/** A mesh that stays in its file. Vertices and faces are numbered from 0, as in `listing`. */
export interface PackedMesh {
  /** Its pages are unpacked when they are asked for. */
  readonly listing: Listing;
  /** What `info` adds: the structure's name, and its size. */
  readonly figures: { readonly structure: string } & Readonly<Record<string, string | number>>;
  /** The pages of the file, and how many reads of one there have been. */
  pages(): { readonly pages: number; readonly pagesRead: number };
  /** The number must be in range. */
  vertex(vertex: number): VertexAnswer;
  face(face: number): FaceAnswer;
  /**
   * Loose meshes that hold at least the faces whose least and greatest z pass `test`.
   * @param test Passes every range that contains one that it passes.
   */
  facesAtHeights(test: (low: number, high: number) => boolean): Iterable<Mesh>;
}
