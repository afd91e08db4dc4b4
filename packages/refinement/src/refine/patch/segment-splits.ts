import { Growable, KeyIndex, NONE, selectCells, type CellBlock } from '@meshpipe/core/internal';
import type { Triangulation } from '../../triangulation/triangulation.js';
import { edgeKey } from '../draft.js';
import { Lineage } from './lineage.js';

/** Remembers where segments were split, to split the line cells that lie on them alike. */
export class SegmentSplits {
  private readonly edges = new KeyIndex();
  private readonly middles = new Growable(new Int32Array(64));

  add(a: number, b: number, middle: number): void {
    this.edges.add(edgeKey(a, b));
    this.middles.push(middle);
  }

  /** Each line as the chain of its parts, in its direction and with its attributes. */
  splitLines(lines: CellBlock, mesh: Triangulation): CellBlock {
    const ends = new Growable(new Uint32Array(lines.indices.length));
    const sources = new Growable(new Uint32Array(lines.indices.length / 2));
    const corners = new Lineage(lines.indices.length);
    for (let at = 0; at < lines.indices.length; at += 2) {
      const first = lines.indices[at];
      const last = lines.indices[at + 1];
      const start = ends.length;
      this.addParts(first, last, ends);
      for (let end = start; end < ends.length; end++) {
        const share =
          mesh.squaredDistance(first, ends.values[end]) / mesh.squaredDistance(first, last);
        corners.add(at, at + 1, at, Math.sqrt(share) || 0, 0);
        if (end % 2 === 0) sources.push(at / 2);
      }
    }
    const cornerAttributes = lines.cornerAttributes.map((attribute) => {
      const { values } = corners.extend(attribute);
      return { ...attribute, values: values.slice(attribute.values.length) };
    });
    const parts = selectCells({ ...lines, cornerAttributes: [] }, sources.view());
    return { ...parts, indices: ends.view(), cornerAttributes };
  }

  private addParts(a: number, b: number, ends: Growable<Uint32Array>): void {
    const split = this.edges.find(edgeKey(a, b));
    if (split === NONE) {
      ends.push(a);
      ends.push(b);
    } else {
      this.addParts(a, this.middles.values[split], ends);
      this.addParts(this.middles.values[split], b, ends);
    }
  }
}
