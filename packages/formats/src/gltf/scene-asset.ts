// All of a glTF but its geometry travels with the mesh as one asset: a GLB whose meshes are empty.
// Its extras tell which label stands for which node and material. See docs/formats/gltf.md.
import type { Document, Material, Node } from '@gltf-transform/core';
import { MeshpipeError, type Asset } from '@meshpipe/core';
import { SCENE_KIND } from '@meshpipe/edit/internal';
import { createIo, distrusting } from './library.js';

const VERSION = 1;

/** What a node's mesh was like when it was read. */
export interface Origin {
  readonly cells: number;
  /** The largest coordinate, in the node's frame. */
  readonly reach: number;
  readonly attributes: readonly string[];
}

export interface Slot {
  readonly node: Node;
  readonly origin?: Origin;
}

/** A document, and its nodes and materials by the names of their labels. */
export interface Skeleton {
  readonly document: Document;
  readonly slots: Map<string, Slot>;
  readonly materials: Map<string, Material>;
}

interface Index {
  readonly version: number;
  readonly nodes: readonly (readonly [name: string, node: number, origin?: Origin])[];
  /** In the order of the document's. */
  readonly materials: readonly string[];
}

export async function packSkeleton({ document, slots, materials }: Skeleton): Promise<Asset> {
  const root = document.getRoot();
  const numberOf = new Map(root.listNodes().map((node, i) => [node, i]));
  const index: Index = {
    version: VERSION,
    nodes: Array.from(slots, ([name, { node, origin }]) => [name, numberOf.get(node) ?? 0, origin]),
    materials: [...materials.keys()],
  };
  root.setExtras({ meshpipe: index, own: root.getExtras() });
  const data = await createIo().writeBinary(document);
  return { kind: SCENE_KIND, name: 'nodes, materials and textures', data };
}

/** @param mark What a merge has added to the names of the scene's labels. */
export function unpackSkeleton(data: Uint8Array, mark: string): Promise<Skeleton> {
  return distrusting('the glTF scene in the stream', async () => {
    // The copy is aligned, as the library needs.
    const document = await createIo().readBinary(new Uint8Array(data));
    const root = document.getRoot();
    const { meshpipe, own } = root.getExtras() as { meshpipe: Index; own: Record<string, unknown> };
    if (meshpipe.version !== VERSION) {
      throw new MeshpipeError('input', 'its glTF scene is from a later meshpipe; upgrade');
    }
    root.setExtras(own);
    const [nodes, materials] = [root.listNodes(), root.listMaterials()];
    return {
      document,
      slots: new Map(
        meshpipe.nodes.map(([name, i, origin]) => [name + mark, { node: nodes[i], origin }]),
      ),
      materials: new Map(meshpipe.materials.map((name, i) => [name + mark, materials[i]])),
    };
  });
}
