import { NONE } from '@meshpipe/core/internal';
import { next, previous, type Halfedge } from '@meshpipe/directed-edge';
import { FIXED, FREE, ON_LINE, type Features } from '../features.js';
import type { Surface } from '../surface.js';
import { dot, writeOffset } from '../vectors.js';
import { assignRoles } from './roles.js';
import { Sectors } from './sectors.js';
import type { Sheets } from './sheets.js';

/** The collapse under consideration, and how flat the surface is there. One object serves a run. */
export class Proposal {
  edge = NONE;
  kept = NONE;
  removed = NONE;
  /** Whether the ends meet halfway. Otherwise the kept one is on a line or fixed, and stays. */
  moves = false;
  /** The other neighbour of the removed vertex on its line, or NONE. */
  beyond = NONE;
  /** Those of the removed vertex; then, if it moves, the one of the kept vertex. */
  readonly sectors: Sectors;
  private readonly sheets: Sheets;
  private readonly features: Features;
  private readonly positions: Float64Array;
  private readonly roles: Uint8Array;
  private readonly mean = new Float64Array(3);
  private readonly arriving = new Float64Array(3);
  private readonly leaving = new Float64Array(3);

  constructor(surface: Surface, sheets: Sheets, features: Features, lockBorders: boolean) {
    this.sheets = sheets;
    this.features = features;
    this.positions = surface.positions;
    this.roles = assignRoles(sheets, surface.held, lockBorders);
    this.sectors = new Sectors(sheets);
  }

  /**
   * Chooses the flattest way to collapse an edge.
   * @returns Its angle in radians, or Infinity if neither end may go.
   */
  choose(edge: number): number {
    const a = this.sheets.edges.start(edge);
    const b = this.sheets.edges.end(edge);
    const mayKeepA = this.mayRemove(edge, b, a);
    const mayKeepB = this.mayRemove(edge, a, b);
    if (!mayKeepA) return mayKeepB ? this.set(edge, b, a) : Infinity;
    if (!mayKeepB || this.roles[a] === FREE) return this.set(edge, a, b);
    const angleAtB = this.set(edge, b, a);
    const angleAtA = this.set(edge, a, b);
    return angleAtA <= angleAtB ? angleAtA : this.set(edge, b, a);
  }

  /** Whether a corner at one end is in a face on the edge, which will go. */
  isClosing(corner: Halfedge): boolean {
    const { corners } = this.sheets;
    const otherEnd = this.kept + this.removed - corners[corner];
    return corners[next(corner)] === otherEnd || corners[previous(corner)] === otherEnd;
  }

  private mayRemove(edge: number, removed: number, kept: number): boolean {
    const { sheets, roles } = this;
    if (roles[removed] === FIXED || !this.features.haveSameLabels(kept, removed)) return false;
    return roles[removed] === FREE || (sheets.isLine(edge) && !sheets.mergesLines(edge));
  }

  private set(edge: number, kept: number, removed: number): number {
    const { sectors, roles } = this;
    const { edges } = this.sheets;
    this.edge = edge;
    this.kept = kept;
    this.removed = removed;
    this.moves = roles[kept] === FREE;
    this.beyond = NONE;
    sectors.clear();
    if (roles[removed] !== ON_LINE) {
      sectors.add(removed, edge, 0);
      if (this.moves) sectors.add(kept, edge, 0);
      return this.spreadOf(0, sectors.corners.length);
    }
    // Sheets meet at any angle, so each is compared with its own mean.
    let widest = 0;
    for (let wing = 0; wing < edges.wingCount(edge); wing++) {
      const start = sectors.corners.length;
      this.beyond = edges.otherEnd(sectors.add(removed, edge, wing), removed);
      widest = Math.max(widest, this.spreadOf(start, sectors.corners.length));
    }
    return Math.max(widest, this.bendOfLine());
  }

  /** The widest angle between the normals at some of the corners and their mean. */
  private spreadOf(start: number, end: number): number {
    const { sectors, mean } = this;
    sectors.writeMean(start, end, mean);
    let least = 1;
    for (let i = start; i < end; i++) {
      least = Math.min(least, sectors.cosineTo(sectors.corner(i), mean));
    }
    return Math.acos(Math.max(-1, least));
  }

  /** The angle between the line's two edges at the removed vertex and their mean. */
  private bendOfLine(): number {
    const { positions, arriving, leaving } = this;
    writeOffset(positions, this.kept, this.removed, arriving);
    writeOffset(positions, this.removed, this.beyond, leaving);
    const lengths = Math.sqrt(dot(arriving, arriving) * dot(leaving, leaving));
    if (lengths === 0) return 0;
    return Math.acos(Math.max(-1, Math.min(1, dot(arriving, leaving) / lengths))) / 2;
  }
}
