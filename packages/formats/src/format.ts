// The interface behind which every format sits. See "Adding a format" in docs/formats.md.
import type { Bounds, Precision } from '@meshpipe/core';
import type { Chunk, Job, Listing, PackedMesh, Sequence } from '@meshpipe/stream/internal';
import type { Capacity } from './capacity.js';
import type { Companions } from './io/companions.js';
import type { Input } from './io/input.js';

export interface ReferenceSettings {
  /** Whether a file may point at a URL or outside its own folder. Default: false. */
  readonly followReferences?: boolean;
}

export interface ReadSettings extends ReferenceSettings {
  /** Whether equal positions in STL, glTF or GeoJSON become one vertex. Default: true. */
  readonly weld?: boolean;
  /** The most bytes of a packed file to keep in memory. Default: a quarter of what is free. */
  readonly cacheBytes?: number;
}

export interface WriteSettings extends ReferenceSettings {
  /** Where to find the material libraries and textures that the mesh names, to embed them. */
  readonly assetFolder?: string;
  readonly gltfCompression?: 'draco' | 'meshopt';
  /** Which instances share a mesh. Default: `similar`, also those that were simplified apart. */
  readonly gltfInstances?: 'similar' | 'equal';
  /** Asks for the text form of a format that has two. */
  readonly ascii?: boolean;
  /** Asks for the big-endian form of binary PLY. */
  readonly bigEndian?: boolean;
  /** The version of a Gmsh file. Default: 4.1. */
  readonly mshVersion?: '2.2' | '4.1';
  /** The type of the positions. Default: the source's. */
  readonly precision?: Precision;
}

/** A mesh in the shape that its source has: files give a listing, and streams give chunks. */
export type MeshSource = (
  | { readonly listing: Listing; readonly chunks?: undefined }
  | { readonly listing?: undefined; readonly chunks: Sequence<Chunk> }
) & {
  /** The same mesh, if it is in a file that answers queries. */
  readonly packed?: PackedMesh;
  readonly recipe?: Recipe;
  /** In place of `chunks`: those that may meet a box, in no order. A file with an index has it. */
  readonly near?: (box: Bounds) => Sequence<Chunk>;
};

/** A mesh may be what a file would give back. To get that file, write `source` with `writer`. */
export interface Recipe {
  readonly format: string;
  readonly source: MeshSource;
  readonly writer: ChunkWriter;
}

/** The bytes of a file. A part's memory may be used again once the next one is asked for. */
export type Parts = AsyncIterable<Uint8Array>;

export interface Reader {
  /** Its errors give the line or byte; the caller adds the file's name. */
  read(job: Job, input: Input, settings: ReadSettings): Promise<MeshSource>;
}

export interface ListingWriter {
  /** It is given the faces of polyhedra in their place. */
  readonly previewsPolyhedra?: boolean;
  capacity(settings: WriteSettings, listing: Listing): Capacity;
  /** @param listing Has only what the capacity allows. */
  write(job: Job, listing: Listing, settings: WriteSettings, companions: Companions): Parts;
}

/** A writer that holds everything and needs no sorting. */
export interface ChunkWriter {
  writeChunks(job: Job, chunks: Sequence<Chunk>, settings: WriteSettings): Parts;
}

/** A `sure` format wins over the file's extension, and the extension wins over a `possible` one. */
export type Likeness = 'sure' | 'possible' | 'no';

/** What is known of a format before its code is loaded. */
export interface Format {
  readonly name: string;
  /** In lower case, with the dot. */
  readonly extensions: readonly string[];
  /** The extension of a file that is always written beside it, so that a pipe is refused at once. */
  readonly companion?: string;
  /** Refuses settings that its writer cannot use, before any work. */
  readonly checkSettings?: (settings: WriteSettings) => void;
  recognize(input: Pick<Input, 'head' | 'size' | 'path'>): Likeness;
  readonly loadReader?: () => Promise<Reader>;
  readonly loadWriter?: () => Promise<ListingWriter | ChunkWriter>;
}
