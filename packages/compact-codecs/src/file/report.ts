import type { EncodedChunk, Plan } from './encode-chunk.js';
import type { LinkedChunk } from './linker.js';

/** Bits for each vertex of the mesh. The parts add up to the file. */
export interface CompressStats {
  readonly connectivity: number;
  readonly positions: number;
  readonly attributes: Readonly<Record<string, number>>;
  readonly order: number;
  /** Which vertices chunks share. Their second copies count as positions and attributes. */
  readonly borders: number;
  /** Frames, counts, names, metadata and the index. */
  readonly container: number;
  /** What connectivity would take by other measures. */
  readonly bounds: Readonly<Record<string, number>>;
}

export interface CompressReport {
  readonly bytes: number;
  readonly bitsPerVertex: number;
  readonly bitsPerCell: number;
  /** Of the grid. A coordinate moves by at most half of it. Absent if positions keep every bit. */
  readonly step?: number;
  /** Faces that rounding leaves with no area. They are kept. */
  readonly collapsedFaces: number;
  /** Tetrahedra that rounding flattens or turns inside out. They are kept. */
  readonly invertedTetrahedra: number;
  readonly stats?: CompressStats;
}

function addTo(sums: Map<string, number>, bits: Record<string, number>): void {
  for (const [name, count] of Object.entries(bits)) sums.set(name, (sums.get(name) ?? 0) + count);
}

/** Adds up the figures of a file's chunks. */
export class Account {
  private readonly parts = new Map<string, number>();
  private readonly bounds = new Map<string, number>();
  private vertices = 0;
  private cells = 0;
  private collapsedFaces = 0;
  private invertedTetrahedra = 0;

  add(chunk: EncodedChunk, { fields, vertices, cells }: LinkedChunk): void {
    addTo(this.parts, chunk.parts);
    addTo(this.parts, { borders: 8 * fields.links.length });
    addTo(this.bounds, chunk.bounds);
    this.vertices += vertices;
    this.cells += cells;
    this.collapsedFaces += chunk.collapsedFaces;
    this.invertedTetrahedra += chunk.invertedTetrahedra;
  }

  report({ grid, stats }: Plan, bytes: number): CompressReport {
    const { cells, collapsedFaces, invertedTetrahedra } = this;
    return {
      bytes,
      bitsPerVertex: this.perVertex(8 * bytes),
      bitsPerCell: cells > 0 ? (8 * bytes) / cells : 0,
      step: grid?.step,
      collapsedFaces,
      invertedTetrahedra,
      stats: stats ? this.stats(bytes) : undefined,
    };
  }

  private stats(bytes: number): CompressStats {
    const part = (name: string): number => this.perVertex(this.parts.get(name) ?? 0);
    const content = [...this.parts].filter(([name]) => name !== 'layout');
    const attributes = content.filter(([name]) => name.startsWith('.'));
    return {
      connectivity: part('connectivity'),
      positions: part('positions'),
      attributes: Object.fromEntries(attributes.map(([name]) => [name.slice(1), part(name)])),
      order: part('order'),
      borders: part('borders'),
      container: this.perVertex(content.reduce((rest, [, bits]) => rest - bits, 8 * bytes)),
      bounds: Object.fromEntries(
        [...this.bounds].map(([name, bits]) => [name, this.perVertex(bits)]),
      ),
    };
  }

  private perVertex(bits: number): number {
    return this.vertices > 0 ? bits / this.vertices : 0;
  }
}
