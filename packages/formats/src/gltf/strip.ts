// Takes out of a document what cannot follow an edit of its meshes.
import type { Accessor, Document, Node, Scene } from '@gltf-transform/core';
import type { InstancedMesh } from '@gltf-transform/extensions';
import { INSTANCING } from './inspect.js';
import { DRACO, MESHOPT } from './library.js';
import { floatsOf } from './read-attributes.js';

/** They describe primitives, or how their data is stored. */
const OF_GEOMETRY = [DRACO, MESHOPT, INSTANCING, 'KHR_mesh_quantization'];
const OF_PRIMITIVES = /variants|mesh_features|structural_metadata|primitive_restart|float(16|64)/;

const counted = (count: number, noun: string): string[] =>
  count === 0 ? [] : [`${count} ${noun}${count === 1 ? '' : 's'}`];

/** The default scene, or else the first, or else one of every root or every mesh. */
export function chooseScene(document: Document): Scene {
  const root = document.getRoot();
  const chosen = root.getDefaultScene() ?? root.listScenes().at(0);
  const scene = chosen ?? document.createScene();
  root.setDefaultScene(scene);
  if (chosen) return scene;
  if (root.listNodes().length === 0) {
    for (const mesh of root.listMeshes()) document.createNode(mesh.getName()).setMesh(mesh);
  }
  for (const node of root.listNodes()) if (!node.getParentNode()) scene.addChild(node);
  return scene;
}

/** Gives each instance of a batch a node of its own. */
export function expandBatches(document: Document): void {
  for (const node of document.getRoot().listNodes()) {
    const batch = node.getExtension<InstancedMesh>(INSTANCING);
    const count = batch?.listAttributes().at(0)?.getCount();
    if (!batch || !count) continue;
    const [shifts, turns, scales] = ['TRANSLATION', 'ROTATION', 'SCALE']
      .map((semantic) => batch.getAttribute(semantic))
      .map((accessor) => accessor && floatsOf(accessor));
    const triple = (values: Float32Array, at: number): [number, number, number] => [
      values[at],
      values[at + 1],
      values[at + 2],
    ];
    for (let i = 0; i < count; i++) {
      const child = document.createNode().setMesh(node.getMesh());
      if (shifts) child.setTranslation(triple(shifts, 3 * i));
      if (turns) child.setRotation([...triple(turns, 4 * i), turns[4 * i + 3]]);
      if (scales) child.setScale(triple(scales, 3 * i));
      node.addChild(child);
    }
    node.setMesh(null);
  }
}

/** Keeps the channels that move whole nodes, and returns how many animations lost some. */
function stripAnimations(document: Document, moves: (node: Node) => boolean): number {
  let changed = 0;
  for (const animation of document.getRoot().listAnimations()) {
    const lost = animation.listChannels().filter((channel) => {
      const node = channel.getTargetNode();
      return !node || !moves(node) || channel.getTargetPath() === 'weights';
    });
    for (const channel of lost) channel.dispose();
    const used = new Set(animation.listChannels().map((channel) => channel.getSampler()));
    for (const sampler of animation.listSamplers()) if (!used.has(sampler)) sampler.dispose();
    if (used.size === 0) animation.dispose();
    if (lost.length > 0) changed++;
  }
  return changed;
}

/** Leaves only the accessors of animations, in one buffer. */
function stripData(document: Document): void {
  const root = document.getRoot();
  const samplers = root.listAnimations().flatMap((animation) => animation.listSamplers());
  const kept = new Set<Accessor | null>(samplers.flatMap((s) => [s.getInput(), s.getOutput()]));
  for (const accessor of root.listAccessors()) if (!kept.has(accessor)) accessor.dispose();
  for (const buffer of root.listBuffers()) buffer.dispose();
  const buffer = document.createBuffer();
  for (const accessor of root.listAccessors()) accessor.setBuffer(buffer);
}

/** @returns What is lost, in words. */
export function stripGeometry(document: Document, inScene: (node: Node) => boolean): string[] {
  const root = document.getRoot();
  const joints = new Set(root.listSkins().flatMap((skin) => skin.listJoints()));
  const shown = new Set(root.listNodes().flatMap((node) => (inScene(node) ? node.getMesh() : [])));
  const hidden = root.listMeshes().filter((mesh) => !shown.has(mesh));
  const otherScenes = root.listScenes().filter((scene) => scene !== root.getDefaultScene());
  const targets = root.listMeshes().map((mesh) => mesh.listPrimitives().at(0)?.listTargets() ?? []);
  const animations = stripAnimations(document, (node) => inScene(node) && !joints.has(node));
  const lost = [
    ...counted(root.listSkins().length, 'skin'),
    ...counted(targets.flat().length, 'morph target'),
    ...counted(animations, 'animation').map((some) => `the joints and weights of ${some}`),
    ...counted(otherScenes.length, 'other scene'),
    ...(hidden.length > 0 ? [`the meshes that are not in the scene (${hidden.length})`] : []),
  ];
  for (const mesh of root.listMeshes()) {
    for (const primitive of mesh.setWeights([]).listPrimitives()) primitive.dispose();
  }
  for (const part of [...root.listSkins(), ...otherScenes, ...hidden]) part.dispose();
  for (const node of root.listNodes()) if (!inScene(node.setWeights([]))) node.dispose();
  for (const extension of root.listExtensionsUsed()) {
    const name = extension.extensionName;
    if (OF_PRIMITIVES.test(name)) lost.push(`the extension ${name}`);
    if (OF_PRIMITIVES.test(name) || OF_GEOMETRY.includes(name)) extension.dispose();
  }
  stripData(document);
  return lost;
}
