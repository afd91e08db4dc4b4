import type { Document, Mesh as GltfMesh, Node } from '@gltf-transform/core';
import {
  boundsOf,
  countCells,
  shiftIndices,
  type LabelName,
  type Mesh,
  type Metadata,
} from '@meshpipe/core/internal';
import { ListingBuilder, type Job } from '@meshpipe/stream/internal';
import type { MeshSource, ReadSettings } from '../format.js';
import type { Input } from '../io/input.js';
import { quote } from '../text/characters.js';
import { loadContainer } from './container.js';
import { framesOf, toWorld } from './frames.js';
import { settleImages } from './images.js';
import { inspect } from './inspect.js';
import { createDecodingIo, damaged, distrusting, isKnownExtension } from './library.js';
import { readMeshes, withLabel } from './read-meshes.js';
import { packSkeleton, type Origin, type Skeleton } from './scene-asset.js';
import { GENERATOR, MATERIAL, NODE, attributeNames } from './semantics.js';
import { chooseScene, expandBatches, stripGeometry } from './strip.js';

/** Labels are found again by their names, which glTF does not keep distinct. */
function byDistinctNames<T>(items: readonly T[], kind: string, nameOf: (item: T) => unknown) {
  const named = new Map<string, T>();
  items.forEach((item, i) => {
    let name = String(nameOf(item) || `${kind} ${i + 1}`);
    while (named.has(name)) name += ` #${i + 1}`;
    named.set(name, item);
  });
  return named;
}

function originOf(mesh: Mesh): Origin {
  const { min, max } = boundsOf(mesh.positions);
  const reach = Math.max(0, ...min.map((x) => -x), ...max);
  return { cells: countCells(mesh), reach, attributes: attributeNames(mesh) };
}

/** Whether a writer that knows nothing of the scene would make the same one. */
function isBare(document: Document, generator: string | undefined): boolean {
  const root = document.getRoot();
  const nodes = root.listNodes();
  const extras = [root, ...nodes].flatMap((part) => Object.keys(part.getExtras() ?? {}));
  const rest = [root.listMaterials(), root.listAnimations(), root.listExtensionsUsed(), extras];
  const isPlain = (node: Node): boolean =>
    !node.getName() &&
    !node.getCamera() &&
    [...node.getScale(), node.getRotation()[3]].every((value) => value === 1) &&
    (generator === GENERATOR || node.getTranslation().every((value) => value === 0));
  const isEmpty = rest.every(({ length }) => length === 0) && !root.getAsset().copyright;
  return nodes.length <= 1 && nodes.every(isPlain) && isEmpty;
}

async function metadataOf(skeleton: Skeleton): Promise<Metadata> {
  const labelsOf = (attribute: string, names: Iterable<string>): LabelName[] =>
    Array.from(names, (name, i) => ({ attribute, value: i + 1, name }));
  const { slots, materials } = skeleton;
  const labels = [...labelsOf(NODE, slots.keys()), ...labelsOf(MATERIAL, materials.keys())];
  return { labels, assets: [await packSkeleton(skeleton)] };
}

async function openDocument(job: Job, input: Input, settings: ReadSettings) {
  const container = await loadContainer(job, input, settings);
  const bytes = await distrusting('its JSON', () => inspect(container, settings.weld ?? true));
  const release = job.reserve(bytes, 'reading this glTF, which is held whole,');
  const { asset, extensionsUsed = [] } = container.json;
  return distrusting('its data', async () => {
    const document = await (await createDecodingIo(extensionsUsed)).readJSON(container);
    const unknown = extensionsUsed.filter((name) => !isKnownExtension(name));
    settleImages(document);
    expandBatches(document);
    const frames = framesOf(chooseScene(document));
    return { document, frames, unknown, generator: asset.generator, release };
  });
}

export async function read(job: Job, input: Input, settings: ReadSettings): Promise<MeshSource> {
  const { document, frames, unknown, generator, release } = await openDocument(
    job,
    input,
    settings,
  );
  const placed = [...frames].flatMap(([node, frame]) => {
    const source = node.getMesh();
    if (source && !frame.every(Number.isFinite)) {
      throw damaged(`the transform of the node ${quote(String(node.getName()))} is not finite`);
    }
    return source ? [{ node, frame, source }] : [];
  });
  const materials = document.getRoot().listMaterials();
  const sources = [...new Set(placed.map(({ source }) => source))];
  const meshes = await readMeshes(job, sources, materials, settings.weld ?? true);
  const numberOf = new Map<GltfMesh, number>(sources.map((source, i) => [source, i]));
  const lost = await distrusting('its JSON', () => stripGeometry(document, (n) => frames.has(n)));
  lost.push(...unknown.map((name) => `the extension ${quote(name)}`));
  if (lost.length > 0) job.warn(`left out of the glTF: ${lost.join('; ')}`);

  const hasScene = !isBare(document, generator);
  const origins = meshes.map(originOf);
  const builder = new ListingBuilder(job);
  const slots = [];
  for (const { node, frame, source } of placed) {
    const number = numberOf.get(source) ?? 0;
    slots.push({ node, origin: origins[number], name: node.getName() || source.getName() });
    const world = toWorld(meshes[number], frame);
    const mesh = hasScene ? withLabel(world, NODE, slots.length) : world;
    const base = builder.vertexCount;
    if (mesh.positions.length > 0) builder.addVertices(mesh);
    for (const block of mesh.cells) {
      builder.addCells({ ...block, indices: shiftIndices(block.indices, base) });
    }
    await job.checkpoint();
  }
  const skeleton = {
    document,
    slots: byDistinctNames(slots, NODE, ({ name }) => name),
    materials: byDistinctNames(materials, MATERIAL, (material) => material.getName()),
  };
  const metadata = hasScene ? await distrusting('its JSON', () => metadataOf(skeleton)) : {};
  release();
  job.reserve(metadata.assets?.[0].data?.length ?? 0, "the glTF's textures");
  return { listing: builder.finish(metadata) };
}
