// A site's cell has a face for each Delaunay edge at the site. That face's corners are the nodes of
// the tetrahedra round the edge.
import { NONE, groupIndices, withCapacity, type Groups } from '@meshpipe/core/internal';
import { ConvexPolyhedron } from '@meshpipe/geometry/internal';
import { comparePlaces, type Primal } from './circumcenters.js';
import { snapToWalls, type Domain } from './domain.js';
import type { Nodes } from './nodes.js';

/**
 * Entry 4i + j is for the edge from corner i to corner j. Seen from beyond j, the next tetrahedron
 * counter-clockwise is across the face opposite this corner.
 */
const TURNS = Uint8Array.of(0, 2, 3, 1, 3, 0, 0, 2, 1, 3, 0, 0, 2, 0, 1, 0);

/** A site has about 15 neighbours, but one amid a sphere of sites has them all. */
const MOST_BY_INSERTION = 64;

/** Faces and corners come in an order that depends on their places alone. */
export class CellTracer {
  /** The cell traced last. */
  readonly cell = new ConvexPolyhedron();
  /** The node of each of its first `nodeCount` vertices. The rest are where it meets the walls. */
  nodeAt = new Uint32Array(64);
  nodeCount = 0;
  private readonly primal: Primal;
  private readonly nodes: Nodes;
  private readonly domain: Domain;
  private readonly stars: Groups;
  /** For each site, the last site that listed it as a neighbour. */
  private readonly listedBy: Int32Array;
  /** For each node, its vertex in `cell`, if `nodeAt` agrees. */
  private readonly vertexOf: Uint32Array;
  /** A corner of each neighbour, in a tetrahedron that has the site too. */
  private readonly neighbors: number[] = [];
  private ring = new Uint32Array(16);

  constructor(primal: Primal, nodes: Nodes, domain: Domain) {
    this.primal = primal;
    this.nodes = nodes;
    this.domain = domain;
    this.stars = groupIndices(primal.sites, primal.isFar.length);
    this.listedBy = new Int32Array(primal.isFar.length).fill(NONE);
    this.vertexOf = new Uint32Array(nodes.nodeOf.length);
  }

  /** @param site All its tetrahedra must be there. It is traced only once. */
  trace(site: number): void {
    this.cell.clear();
    this.nodeCount = 0;
    const count = this.listNeighbors(site);
    for (let i = 0; i < count; i++) this.addFace(this.walkRing(site, this.neighbors[i]));
    if (this.reachesWall()) this.clipToBox();
  }

  private listNeighbors(site: number): number {
    const { stars, listedBy, neighbors } = this;
    const { sites } = this.primal;
    let count = 0;
    for (let member = stars.starts[site]; member < stars.starts[site + 1]; member++) {
      for (let flip = 1; flip < 4; flip++) {
        const corner = stars.members[member] ^ flip;
        const other = sites[corner];
        if (listedBy[other] === site) continue;
        listedBy[other] = site;
        neighbors[count++] = corner;
      }
    }
    this.sortNeighbors(count);
    return count;
  }

  private sortNeighbors(count: number): void {
    const { neighbors } = this;
    const { sites, xyz } = this.primal;
    if (count > MOST_BY_INSERTION) {
      neighbors.length = count;
      neighbors.sort((a, b) => comparePlaces(xyz, sites[a], sites[b]));
    }
    for (let i = 1; i < count; i++) {
      const corner = neighbors[i];
      let at = i;
      for (; at > 0 && comparePlaces(xyz, sites[corner], sites[neighbors[at - 1]]) < 0; at--) {
        neighbors[at] = neighbors[at - 1];
      }
      neighbors[at] = corner;
    }
  }

  /** Fills `ring` with the nodes round an edge, none twice in a row, and counts them. */
  private walkRing(site: number, neighborCorner: number): number {
    const { sites, opposites } = this.primal;
    const { nodeOf } = this.nodes;
    const neighbor = sites[neighborCorner];
    const start = neighborCorner & ~3;
    let count = 0;
    let first = start;
    do {
      const node = nodeOf[first >> 2];
      if (count === this.ring.length) this.ring = withCapacity(this.ring, count + 1);
      if (count === 0 || this.ring[count - 1] !== node) this.ring[count++] = node;
      const edge = 4 * placeOf(sites, first, site) + placeOf(sites, first, neighbor);
      const corner = first + TURNS[edge];
      if (opposites[corner] === corner) throw new Error('a site was traced without its whole star');
      first = opposites[corner] & ~3;
    } while (first !== start);
    return this.ring[count - 1] === this.ring[0] ? count - 1 : count;
  }

  private addFace(count: number): void {
    if (count < 3) return;
    const { ring, cell } = this;
    let least = 0;
    for (let i = 1; i < count; i++) {
      if (comparePlaces(this.nodes.xyz, ring[i], ring[least]) < 0) least = i;
    }
    for (let i = least; i < least + count; i++) {
      cell.faces.addCorner(this.vertexFor(ring[i < count ? i : i - count]));
    }
    cell.faces.close();
  }

  private vertexFor(node: number): number {
    const known = this.vertexOf[node];
    if (known < this.nodeCount && this.nodeAt[known] === node) return known;
    const { xyz } = this.nodes;
    const vertex = this.cell.addVertex(xyz[3 * node], xyz[3 * node + 1], xyz[3 * node + 2]);
    if (vertex === this.nodeAt.length) this.nodeAt = withCapacity(this.nodeAt, vertex + 1);
    this.nodeAt[this.nodeCount++] = node;
    this.vertexOf[node] = vertex;
    return vertex;
  }

  private reachesWall(): boolean {
    const { points } = this.cell;
    const { box } = this.domain;
    for (let axis = 0; axis < 3; axis++) {
      for (let at = axis; at < 3 * this.nodeCount; at += 3) {
        if (points[at] < box[axis] || points[at] > box[3 + axis]) return true;
      }
    }
    return false;
  }

  /** Near corners are on the walls already, so the clipping needs no tolerance of its own. */
  private clipToBox(): void {
    const { cell, domain } = this;
    for (let wall = 0; wall < 6; wall++) {
      const axis = wall % 3;
      const sign = wall < 3 ? -1 : 1;
      const place = domain.box[wall];
      const firstCut = 3 * cell.vertexCount;
      cell.clip(
        axis === 0 ? sign : 0,
        axis === 1 ? sign : 0,
        axis === 2 ? sign : 0,
        sign * place,
        0,
      );
      for (let at = firstCut; at < 3 * cell.vertexCount; at += 3) cell.points[at + axis] = place;
      snapToWalls(cell.points, firstCut, 3 * cell.vertexCount, domain);
    }
  }
}

/** Which of the four corners from `first` on has the site. */
function placeOf(sites: Uint32Array, first: number, site: number): number {
  let place = 0;
  while (sites[first + place] !== site) place++;
  return place;
}
