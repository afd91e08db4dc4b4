// A glTF's scene travels as an asset, and gives meaning to the names of two labels. Two files may
// both have a "Material", so the names from each further scene get a mark, and so does its asset.
import type { Asset, Metadata } from '@meshpipe/core';
import { haveEqualData } from './metadata.js';

export const SCENE_KIND = 'gltf-scene';
const SCENE_LABELS = ['node', 'material'];

const isScene = ({ kind }: Asset): boolean => kind === SCENE_KIND;

/** What the names of a scene's labels end in. */
export function markOf({ name }: Asset): string {
  return /( \[scene \d+\])*$/.exec(name)?.[0] ?? '';
}

/** The first mark under which each scene is new, or the same as its namesake. */
function freeMark(scenes: readonly Asset[], earlier: readonly Asset[]): string {
  for (let number = 1; ; number++) {
    const mark = number === 1 ? '' : ` [scene ${number}]`;
    const clashes = (scene: Asset): boolean =>
      earlier.some((other) => other.name === scene.name + mark && !haveEqualData(scene, other));
    if (!scenes.some(clashes)) return mark;
  }
}

function marked(metadata: Metadata, mark: string): Metadata {
  const withMark = <T extends { name: string }>(one: T): T => ({ ...one, name: one.name + mark });
  return {
    ...metadata,
    assets: metadata.assets?.map((asset) => (isScene(asset) ? withMark(asset) : asset)),
    labels: metadata.labels?.map((label) =>
      SCENE_LABELS.includes(label.attribute) ? withMark(label) : label,
    ),
  };
}

/** The metadata of each input, with no name in common between different scenes. */
export function separateScenes(inputs: readonly (Metadata | undefined)[]): Metadata[] {
  const earlier: Asset[] = [];
  const scenesOf = ({ assets = [] }: Metadata): Asset[] => assets.filter(isScene);
  return inputs.map((metadata = {}) => {
    const separate = marked(metadata, freeMark(scenesOf(metadata), earlier));
    earlier.push(...scenesOf(separate));
    return separate;
  });
}
