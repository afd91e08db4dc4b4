// Puts the parts of a mesh back on the nodes that they came from, or on new ones.
import type { Material, Mesh as GltfMesh, Node, Scene } from '@gltf-transform/core';
import { boundsOf, countCells, type Mesh, type Point } from '@meshpipe/core/internal';
import type { Affine } from '@meshpipe/edit/internal';
import type { Job } from '@meshpipe/stream/internal';
import { IDENTITY, framesOf, isInvertible, toLocal } from './frames.js';
import { partsByLabel } from './groups.js';
import { areEqual, areSimilar } from './likeness.js';
import type { Origin, Skeleton } from './scene-asset.js';
import { chooseScene } from './strip.js';
import { createPrimitives, type PrimitiveSettings } from './write-primitives.js';

/** A mesh this many times its size from the origin has lost 4 of float32's 24 bits. */
const FAR = 16;
/** The library takes a translation near this for none. */
const LEAST_OFFSET = 1e-4;
/** Keeps the comparisons linear when all instances differ. */
const MOST_CANDIDATES = 8;

export interface BuildSettings extends PrimitiveSettings {
  readonly sharesSimilar: boolean;
  readonly materialLabel: string | undefined;
  readonly materialOf: (value: number) => Material | null;
}

interface Instance {
  readonly node: Node;
  /** In the node's frame. */
  readonly mesh: Mesh;
  readonly origin?: Origin;
}

interface Built {
  readonly mesh: Mesh;
  readonly made: GltfMesh;
  readonly offset: Point | undefined;
}

/** A round point near a mesh that lies far off, and farther than it did in its source. */
function offsetOf({ mesh, origin }: Instance): Point | undefined {
  const { min, max } = boundsOf(mesh.positions);
  const size = Math.max(...max.map((x, axis) => x - min[axis]));
  const step = 2 ** Math.floor(Math.log2(size));
  const [x, y, z] = max
    .map((high, axis) => (high + min[axis]) / 2)
    .map((center) => (step > 0 ? Math.round(center / step) * step : center))
    .map((center) => (Math.abs(center) > LEAST_OFFSET ? center : 0));
  const distance = Math.max(Math.abs(x), Math.abs(y), Math.abs(z));
  return distance > Math.max(FAR * size, 2 * (origin?.reach ?? 0)) ? [x, y, z] : undefined;
}

export class SceneBuilder {
  /** The instances that took the mesh of a similar one, and the cells that this saved. */
  readonly merged = { instances: 0, cells: 0 };
  /** The most that float32 moved a coordinate of a part that came from no glTF. */
  rounding = 0;
  private readonly skeleton: Skeleton;
  private readonly settings: BuildSettings;
  private readonly scene: Scene;
  private readonly frames: Map<Node, Affine>;
  private readonly knownAttributes: Set<string>;
  /** The instances of each empty mesh of the skeleton. */
  private readonly families = new Map<GltfMesh, Instance[]>();

  constructor(skeleton: Skeleton, settings: BuildSettings) {
    this.skeleton = skeleton;
    this.settings = settings;
    this.scene = chooseScene(skeleton.document);
    this.frames = framesOf(this.scene);
    const origins = Array.from(skeleton.slots.values(), ({ origin }) => origin?.attributes ?? []);
    this.knownAttributes = new Set(origins.flat());
  }

  /** @param name Of the part's label. */
  add(name: string, world: Mesh): void {
    const { document, slots } = this.skeleton;
    const slot = slots.get(name);
    const frame = slot && this.frames.get(slot.node);
    const model = slot?.node.getMesh();
    // Two labels with one name must not take the same node.
    slots.delete(name);
    if (slot && model && frame && isInvertible(frame)) {
      const family = this.families.get(model) ?? [];
      family.push({ ...slot, mesh: toLocal(world, frame) });
      this.families.set(model, family);
      return;
    }
    const node = document.createNode(name);
    this.scene.addChild(node);
    this.families.set(document.createMesh(name), [{ node, mesh: world }]);
  }

  async finish(job: Job): Promise<void> {
    const root = this.skeleton.document.getRoot();
    const models = root.listMeshes();
    for (const [model, family] of this.families) {
      const built: Built[] = [];
      // The lightest comes first and stands for its like, so that sharing never adds cells.
      for (const instance of family.sort((a, b) => countCells(a.mesh) - countCells(b.mesh))) {
        const twin = this.twinOf(instance, built.slice(-MOST_CANDIDATES));
        if (!twin) built.push(this.build(instance, model));
        this.attach(instance, twin ?? built[built.length - 1]);
        await job.checkpoint();
      }
    }
    for (const model of models) model.dispose();
    if (this.scene.listChildren().length === 0) this.scene.dispose();
  }

  private twinOf({ mesh, origin }: Instance, candidates: readonly Built[]): Built | undefined {
    const equal = candidates.find((other) => areEqual(mesh, other.mesh));
    if (equal || !origin || !this.settings.sharesSimilar) return equal;
    const isKnown = (name: string): boolean => this.knownAttributes.has(name);
    const similar = candidates.find((other) => areSimilar(mesh, other.mesh, origin, isKnown));
    if (similar && countCells(mesh) < origin.cells) {
      this.merged.instances++;
      this.merged.cells += countCells(mesh) - countCells(similar.mesh);
    }
    return similar;
  }

  private build(instance: Instance, model: GltfMesh): Built {
    const { document } = this.skeleton;
    const { settings } = this;
    const offset = offsetOf(instance);
    const shift = offset && IDENTITY.with(3, offset[0]).with(7, offset[1]).with(11, offset[2]);
    const mesh = toLocal(instance.mesh, shift ?? IDENTITY);
    if (!instance.origin) this.rounding = Math.max(this.rounding, roundingOf(mesh));
    const made = model.clone();
    for (const [value, part] of partsByLabel(mesh, settings.materialLabel)) {
      const primitives = createPrimitives(document, part, settings.materialOf(value), settings);
      for (const primitive of primitives) made.addPrimitive(primitive);
    }
    return { mesh: instance.mesh, made, offset };
  }

  /** A node of the source keeps its transform, which its children and animations rely on. */
  private attach({ node, origin }: Instance, { made, offset }: Built): void {
    const holder = offset && origin ? this.skeleton.document.createNode() : node;
    if (holder !== node) node.addChild(holder);
    if (offset) holder.setTranslation([...offset]);
    holder.setMesh(made);
  }
}

function roundingOf({ positions }: Mesh): number {
  let most = 0;
  for (let i = 0; i < positions.length; i++) {
    most = Math.max(most, Math.abs(Math.fround(positions[i]) - positions[i]));
  }
  return most;
}
