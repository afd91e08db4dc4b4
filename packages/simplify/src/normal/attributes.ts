// Gives the vertex and the corners that a collapse leaves the values of their new place.
import { blendRows, copyRow, rowsEqual, type Attribute } from '@meshpipe/core/internal';
import type { Surface } from '../surface.js';
import type { Proposal } from './proposal.js';
import type { Sheets } from './sheets.js';

export class MidpointTransfer {
  private readonly surface: Surface;
  private readonly sheets: Sheets;
  private readonly proposal: Proposal;
  private readonly rows = new Int32Array(2);
  private readonly halves = Float64Array.of(0.5, 0.5);

  constructor(surface: Surface, sheets: Sheets, proposal: Proposal) {
    this.surface = surface;
    this.sheets = sheets;
    this.proposal = proposal;
  }

  /** Call before the topology changes. */
  apply(): void {
    const { vertexAttributes, cornerAttributes } = this.surface;
    const { kept, removed, moves } = this.proposal;
    if (!moves) {
      for (const attribute of cornerAttributes) this.slideCorners(attribute);
      return;
    }
    for (const attribute of vertexAttributes) this.blend(attribute, kept, removed);
    for (const attribute of cornerAttributes) this.blendCorners(attribute);
  }

  private blend(attribute: Attribute, kept: number, other: number): void {
    this.rows[0] = kept;
    this.rows[1] = other;
    blendRows(attribute, this.rows, this.halves, kept);
  }

  /** In each sector, the corners that agree with its first take the kept vertex's value there. */
  private slideCorners(attribute: Attribute): void {
    const { sectors, edge, kept } = this.proposal;
    const starts = sectors.starts.values;
    for (let sector = 0; sector < sectors.count; sector++) {
      const first = sectors.corner(starts[sector]);
      const model = this.sheets.cornerAt(edge, sector, kept);
      for (let i = starts[sector] + 1; i < starts[sector + 1]; i++) {
        const corner = sectors.corner(i);
        if (rowsEqual(attribute, corner, first)) copyRow(attribute, model, corner);
      }
    }
  }

  /** Where the values jump round either end, as flat normals do, each corner keeps its own. */
  private blendCorners(attribute: Attribute): void {
    const { sectors } = this.proposal;
    const middle = sectors.starts.values[1];
    const atRemoved = sectors.corner(0);
    const atKept = sectors.corner(middle);
    for (let i = 0; i < sectors.corners.length; i++) {
      if (!rowsEqual(attribute, sectors.corner(i), i < middle ? atRemoved : atKept)) return;
    }
    this.blend(attribute, atKept, atRemoved);
    for (let i = 0; i < sectors.corners.length; i++) copyRow(attribute, atKept, sectors.corner(i));
  }
}
