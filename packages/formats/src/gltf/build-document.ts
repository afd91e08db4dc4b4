import type { Document, Material } from '@gltf-transform/core';
import {
  MeshpipeError,
  countVertices,
  createBlock,
  range,
  type Attribute,
  type AttributeSpec,
  type Mesh,
  type Metadata,
} from '@meshpipe/core/internal';
import { SCENE_KIND, markOf } from '@meshpipe/edit/internal';
import { loadListing, type Job, type Listing } from '@meshpipe/stream/internal';
import type { WriteSettings } from '../format.js';
import { quote } from '../text/characters.js';
import type { Codec } from './compression.js';
import { partsByLabel } from './groups.js';
import { joinSkeleton } from './join-skeletons.js';
import { createDocument } from './library.js';
import { Embedder, createPlainMaterial, isEmbeddable } from './mtl.js';
import { unpackSkeleton, type Skeleton } from './scene-asset.js';
import { SceneBuilder } from './scene-builder.js';
import { GENERATOR, MATERIAL, NODE } from './semantics.js';

const isLabel = ({ size, blend }: Omit<AttributeSpec, 'type'>) => size === 1 && blend === 'inherit';

/** The cell labels that become nodes and materials: the first of each list that the mesh has. */
export function labelsOf({ attributes, cellCount }: Listing): { node?: string; material?: string } {
  const labels = (cellCount > 0 ? attributes.cell : attributes.vertex).filter(isLabel);
  const first = (...names: string[]) => names.find((name) => labels.some((l) => l.name === name));
  if (cellCount === 0) return { node: first(NODE), material: first(MATERIAL) };
  return { node: first(NODE, 'object', 'group'), material: first(MATERIAL, 'label') };
}

/** A cloud's points become cells, which take over its labels. */
function withPointCells(mesh: Mesh, labels: readonly (string | undefined)[]): Mesh {
  if (mesh.cells.length > 0 || countVertices(mesh) === 0) return mesh;
  const isMoved = ({ name }: Attribute): boolean => labels.includes(name);
  const cellAttributes = mesh.vertexAttributes.filter(isMoved);
  const cells = [{ ...createBlock('vertex', range(0, countVertices(mesh))), cellAttributes }];
  return { ...mesh, vertexAttributes: mesh.vertexAttributes.filter((one) => !isMoved(one)), cells };
}

function namesOf({ labels = [] }: Metadata, attribute: string | undefined): Map<number, string> {
  const own = labels.filter((label) => label.attribute === attribute);
  return new Map(own.map(({ value, name }) => [value, name]));
}

async function skeletonOf({ assets = [] }: Metadata): Promise<Skeleton> {
  let joined: Skeleton | undefined;
  for (const asset of assets) {
    if (asset.kind !== SCENE_KIND || !asset.data) continue;
    const skeleton = await unpackSkeleton(asset.data, markOf(asset));
    if (joined) joinSkeleton(joined, skeleton);
    else joined = skeleton;
  }
  if (joined) return joined;
  const document = createDocument();
  document.createBuffer();
  return { document, slots: new Map(), materials: new Map() };
}

async function materialsOf(
  job: Job,
  skeleton: Skeleton,
  listing: Listing,
  settings: WriteSettings,
): Promise<(value: number) => Material | null> {
  const label = labelsOf(listing).material;
  const names = namesOf(listing.metadata, label);
  const assets = listing.metadata.assets?.filter(isEmbeddable) ?? [];
  const unnamed = await new Embedder(job, skeleton, settings).embed(
    assets,
    new Set(names.values()),
  );
  return (value) => {
    if (value === 0) return unnamed;
    const name = names.get(value) ?? `${label} ${value}`;
    const material =
      skeleton.materials.get(name) ??
      unnamed?.clone().setName(name) ??
      createPlainMaterial(skeleton, name);
    skeleton.materials.set(name, material);
    return material;
  };
}

function warnOfChanges(job: Job, { merged, rounding }: SceneBuilder, changed: Set<string>): void {
  if (rounding === Infinity) {
    throw new MeshpipeError('input', 'a coordinate is too large for glTF; scale the mesh down');
  }
  if (rounding > 0) {
    job.warn(`glTF holds float32 positions, which moves some by ${rounding.toPrecision(2)}`);
  }
  if (changed.size > 0) {
    const names = Array.from(changed, quote).join(', ');
    job.warn(`glTF cannot hold some values of ${names}, which were rounded, clamped or set to 0`);
  }
  if (merged.instances > 0) {
    const change = `instances: ${merged.instances}, triangles saved: ${merged.cells}`;
    job.warn(
      `instances that were simplified differently share a mesh again (${change}); ` +
        '--gltf-instances equal keeps them apart',
    );
  }
}

export async function buildDocument(
  job: Job,
  listing: Listing,
  settings: WriteSettings,
  { reorder }: Codec,
): Promise<Document> {
  const labels = labelsOf(listing);
  const skeleton = await skeletonOf(listing.metadata);
  const { document } = skeleton;
  const root = document.getRoot();
  if (root.listBuffers().length === 0) document.createBuffer();
  const changed = new Set<string>();
  const builder = new SceneBuilder(skeleton, {
    sharesSimilar: settings.gltfInstances !== 'equal',
    materialLabel: labels.material,
    materialOf: await materialsOf(job, skeleton, listing, settings),
    dropsBlanks: skeleton.slots.size > 0,
    onChanged: (name) => changed.add(name),
    reorder,
  });
  const mesh = withPointCells(loadListing(listing, { numbered: false }), Object.values(labels));
  const names = namesOf(listing.metadata, labels.node);
  for (const [value, part] of partsByLabel(mesh, labels.node)) {
    builder.add(names.get(value) ?? (value === 0 ? '' : `${labels.node} ${value}`), part);
    await job.checkpoint();
  }
  await builder.finish(job);
  warnOfChanges(job, builder, changed);
  root.getAsset().generator = GENERATOR;
  if (root.listAccessors().length + root.listTextures().length === 0)
    root.listBuffers()[0].dispose();
  return document;
}
