import { MeshpipeError, NONE } from '@meshpipe/core/internal';
import { dualLinks, type StoredLinks } from './forms.js';
import { LathLinks, NO_LATH, type Lath } from './links.js';

/**
 * A polygon mesh in three integers a lath, with the nine queries between vertices, edges and faces.
 * A query takes any lath of its element and lists one lath for each neighbour, never for the
 * element itself. The tables behind `face`, `lathOfVertex` and `lathOfFace` are built on first use.
 */
export class Laths extends LathLinks {
  private faces: Int32Array | undefined;
  private vertexEntries: Int32Array | undefined;
  private faceEntries: Int32Array | undefined;

  /** @param faces By default, faces are numbered in the order of their first laths. */
  constructor(vertices: Int32Array, links: StoredLinks, faces?: Int32Array) {
    super(vertices, links);
    this.faces = faces;
  }

  /** NO_FACE for a lath outside a border. */
  face(lath: Lath): number {
    return this.faceOfEachLath()[lath];
  }

  /** NO_LATH for a vertex without faces. */
  lathOfVertex(vertex: number): Lath {
    this.vertexEntries ??= firstLaths(this.vertices);
    return (this.vertexEntries[vertex] ?? NO_LATH) as Lath;
  }

  /** The lath at the face's first corner. */
  lathOfFace(face: number): Lath {
    this.faceEntries ??= firstLaths(this.faceOfEachLath());
    return (this.faceEntries[face] ?? NO_LATH) as Lath;
  }

  verticesOfVertex(lath: Lath): Lath[] {
    const vertex = this.vertex(lath);
    return this.edgesOfVertex(lath).map((edge) =>
      this.vertex(edge) === vertex ? this.otherEnd(edge) : edge,
    );
  }

  /** At a border, the last may start at the other end: only the half-edge forms have it both ways. */
  edgesOfVertex(lath: Lath): Lath[] {
    const fan = this.fanOf(lath);
    const last = fan[fan.length - 1];
    return this.cv(last) === NO_LATH && this.hasFace(last) ? [...fan, this.ccf(last)] : fan;
  }

  facesOfVertex(lath: Lath): Lath[] {
    return this.fanOf(lath).filter((one) => this.hasFace(one));
  }

  verticesOfEdge(lath: Lath): Lath[] {
    return [lath, this.otherEnd(lath)];
  }

  /** The edges that share a vertex with it. */
  edgesOfEdge(lath: Lath): Lath[] {
    const companion = this.ec(lath);
    return this.verticesOfEdge(lath)
      .flatMap((end) => this.edgesOfVertex(end))
      .filter((edge) => edge !== lath && edge !== companion);
  }

  facesOfEdge(lath: Lath): Lath[] {
    return [lath, this.ec(lath)].filter((side) => this.hasFace(side));
  }

  /** In the order of the winding. None for a lath outside a border. */
  verticesOfFace(lath: Lath): Lath[] {
    if (!this.hasFace(lath)) return [];
    // The half-edge form steps back in constant time, but forward only by going round.
    const isBackward = !this.links.cf && !this.links.ccv;
    const step = (at: Lath): Lath => (isBackward ? this.ccf(at) : this.cf(at));
    const rest: Lath[] = [];
    for (let at = step(lath); at !== lath; at = step(at)) rest.push(at);
    return [lath, ...(isBackward ? rest.reverse() : rest)];
  }

  edgesOfFace(lath: Lath): Lath[] {
    return this.verticesOfFace(lath);
  }

  /** The faces that share a vertex with it: its stencil. */
  facesTouchingFace(lath: Lath): Lath[] {
    const met = this.verticesOfFace(lath).flatMap((corner) => this.facesOfVertex(corner));
    return this.otherFaces(lath, met);
  }

  /** The faces that share an edge with it. */
  facesBesideFace(lath: Lath): Lath[] {
    const met = this.edgesOfFace(lath).flatMap((edge) => this.facesOfEdge(edge));
    return this.otherFaces(lath, met);
  }

  /**
   * The dual of a closed mesh, on the same two arrays of links: face `f` becomes vertex `f`, and
   * vertex `v` becomes face `v`, wound the same way. Split-edge and half-edge forms trade places.
   * @throws MeshpipeError at a border, where a vertex has no closed face.
   */
  dual(): Laths {
    const { ec, cf, ccf, cv, ccv } = this.links;
    if ([ec, cv, ccv].some((link) => link?.includes(NO_LATH))) {
      throw new MeshpipeError(
        'input',
        'laths with a border have no dual; fill the holes, or use dualMesh of @meshpipe/polygonal',
      );
    }
    const faces = this.faceOfEachLath();
    const links = dualLinks(this.links);
    if (!ec) return new Laths(faces, links, this.vertices);
    // An edge keeps its two laths, so one of vertex and face comes from the companion.
    const across = (values: Int32Array): Int32Array => ec.map((companion) => values[companion]);
    if (cf || ccf) return new Laths(faces, links, across(this.vertices));
    return new Laths(across(faces), links, this.vertices);
  }

  private otherEnd(edge: Lath): Lath {
    const companion = this.ec(edge);
    return companion === NO_LATH ? this.cf(edge) : companion;
  }

  private fanOf(lath: Lath): Lath[] {
    const start = this.startOfFan(lath);
    const fan = [start];
    for (let at = this.cv(start); at !== start && at !== NO_LATH; at = this.cv(at)) fan.push(at);
    return fan;
  }

  /** The first of `met` in each face but that of `own`. */
  private otherFaces(own: Lath, met: readonly Lath[]): Lath[] {
    const seen = new Set([this.face(own)]);
    return met.filter((lath) => !seen.has(this.face(lath)) && seen.add(this.face(lath)));
  }

  private faceOfEachLath(): Int32Array {
    if (this.faces) return this.faces;
    const faces = new Int32Array(this.length).fill(NONE);
    for (let lath = 0 as Lath, count = 0; lath < faces.length; lath++) {
      if (faces[lath] !== NONE || !this.hasFace(lath)) continue;
      for (const corner of this.verticesOfFace(lath)) faces[corner] = count;
      count++;
    }
    return (this.faces = faces);
  }
}

/** The first lath of each element, given the element of each lath. */
function firstLaths(elements: Int32Array): Int32Array {
  const count = 1 + elements.reduce((most, element) => Math.max(most, element), NONE);
  const entries = new Int32Array(count).fill(NO_LATH);
  for (let lath = elements.length - 1; lath >= 0; lath--) {
    if (elements[lath] !== NONE) entries[elements[lath]] = lath;
  }
  return entries;
}
