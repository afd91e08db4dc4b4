// Puts the scenes of merged glTFs into one document.
import type { Document, Extension, Graph, Property } from '@gltf-transform/core';
import { core } from './library.js';
import type { Skeleton } from './scene-asset.js';
import { chooseScene } from './strip.js';

type Copier = <Part extends Property>(part: Part) => Part;

/** Gives the copy in `target` of a part of `source`, with all that it refers to, made once. */
function createCopier(source: Document, target: Document): Copier {
  const buffer = target.getRoot().listBuffers().at(0) ?? target.createBuffer();
  const buffers = source.getRoot().listBuffers();
  const copies = new Map<Property, Property>(buffers.map((own) => [own, buffer]));
  function copyOf(part: Property): Property {
    // A material owns these, and copies from them itself.
    if (part instanceof core.TextureInfo) return part;
    const known = copies.get(part);
    if (known) return known;
    const Kind = part.constructor as new (graph: Graph<Property>) => Property;
    const copy = new Kind(target.getGraph());
    copies.set(part, copy);
    return copy.copy(part, copyOf);
  }
  return copyOf as Copier;
}

/** Adds the nodes, materials and animations of `source` to `target`. */
export function joinSkeleton(target: Skeleton, source: Skeleton): void {
  const root = source.document.getRoot();
  for (const extension of root.listExtensionsUsed()) {
    const Kind = extension.constructor as new (document: Document) => Extension;
    const own = target.document.createExtension(Kind);
    if (extension.isRequired()) own.setRequired(true);
  }
  const copyOf = createCopier(source.document, target.document);
  const scene = chooseScene(target.document);
  for (const node of chooseScene(source.document).listChildren()) scene.addChild(copyOf(node));
  for (const animation of root.listAnimations()) copyOf(animation);
  for (const [name, slot] of source.slots) {
    target.slots.set(name, { ...slot, node: copyOf(slot.node) });
  }
  for (const [name, material] of source.materials) target.materials.set(name, copyOf(material));

  const notices = [target.document.getRoot(), root].map((one) => one.getAsset().copyright);
  const copyright = [...new Set(notices)].filter(Boolean).join('; ');
  if (copyright) target.document.getRoot().getAsset().copyright = copyright;
}
