// Makes glTF materials of the material libraries and textures that an OBJ or a PLY names.
import { posix } from 'node:path';
import type { Material, Texture } from '@gltf-transform/core';
import { MeshpipeError, type Asset } from '@meshpipe/core';
import type { Job } from '@meshpipe/stream/internal';
import type { WriteSettings } from '../format.js';
import { MATERIAL_LIBRARY } from '../obj/statements.js';
import { decodeText, quote } from '../text/characters.js';
import { utf16Of } from '../text/encodings.js';
import { plainTypeOf } from './images.js';
import { References } from './references.js';
import type { Skeleton } from './scene-asset.js';

const TEXTURE = 'texture';
/** Options, each with its numbers or its one word, come before a map's file name. */
const MAP_OPTIONS = /^(-(imfchan|type)\s+\S+\s+|-\w+\s+((on|off|[-+]?[\d.]+)\s+)+)*/i;

export function isEmbeddable({ kind, data }: Asset): boolean {
  return !data && (kind === MATERIAL_LIBRARY || kind === TEXTURE);
}

/** glTF's default is a metal, and other formats mean none. */
export function createPlainMaterial({ document }: Skeleton, name: string): Material {
  return document.createMaterial(name).setMetallicFactor(0);
}

function decodeLibrary(bytes: Uint8Array): string {
  if (!utf16Of(bytes)) return decodeText(bytes);
  const isBigEndian = bytes[0] === 0xfe || bytes[0] === 0;
  return new TextDecoder(isBigEndian ? 'utf-16be' : 'utf-16le').decode(bytes);
}

function setFactor(material: Material, keyword: string, rest: string): void {
  const numbers = rest.split('#')[0].trim().replaceAll(',', '.').split(/\s+/).map(Number);
  if (!rest || !numbers.every(Number.isFinite)) return;
  const [r, g = r, b = r] = numbers.map((value) => Math.min(1, Math.max(0, value)));
  if (keyword === 'kd') material.setBaseColorFactor([r, g, b, material.getAlpha()]);
  else if (keyword === 'ke') material.setEmissiveFactor([r, g, b]);
  else if (keyword === 'd') material.setAlpha(r).setAlphaMode(r < 1 ? 'BLEND' : 'OPAQUE');
  else if (keyword === 'pr') material.setRoughnessFactor(r);
  else if (keyword === 'pm') material.setMetallicFactor(r);
}

function setMap(material: Material, keyword: string, texture: Texture): void {
  // Exporters write a grey or black Kd beside a map that is meant to show as it is.
  const alpha = material.getAlpha();
  if (keyword === 'map_kd')
    material.setBaseColorTexture(texture).setBaseColorFactor([1, 1, 1, alpha]);
  else if (keyword === 'map_ke') material.setEmissiveTexture(texture).setEmissiveFactor([1, 1, 1]);
  else material.setNormalTexture(texture);
}

export class Embedder {
  private readonly job: Job;
  private readonly skeleton: Skeleton;
  private readonly references: References;
  private readonly textures = new Map<string, Texture | undefined>();
  private readonly skipped = new Set<string>();

  constructor(job: Job, skeleton: Skeleton, { assetFolder, followReferences }: WriteSettings) {
    const folderOf = (): string => {
      if (assetFolder !== undefined) return assetFolder;
      throw new MeshpipeError('input', 'its folder is not known; name it with --asset-folder');
    };
    this.job = job;
    this.skeleton = skeleton;
    this.references = new References(job, folderOf, followReferences);
  }

  /**
   * Adds the materials that are `wanted` to the skeleton.
   * @returns The material for cells that name none, if the mesh has one texture for all.
   */
  async embed(assets: readonly Asset[], wanted: ReadonlySet<string>): Promise<Material | null> {
    const named = (kind: string) =>
      assets.filter((one) => one.kind === kind).map(({ name }) => name);
    for (const name of named(MATERIAL_LIBRARY)) await this.embedLibrary(name, wanted);
    if (this.skipped.size > 0) {
      this.job.warn(`the glTF leaves out the materials' ${[...this.skipped].join(', ')}`);
    }
    const images = named(TEXTURE);
    if (images.length > 1) this.job.warn(`the ${images.length} textures were not embedded`);
    const texture = images.length === 1 ? await this.textureOf(images[0]) : undefined;
    return texture ? createPlainMaterial(this.skeleton, '').setBaseColorTexture(texture) : null;
  }

  /** The geometry is still of use without it, so a failure is a warning. */
  private async load(name: string): Promise<Uint8Array<ArrayBuffer> | undefined> {
    try {
      return await this.references.load(name);
    } catch (error) {
      if (!(error instanceof MeshpipeError) || error.kind !== 'input') throw error;
      this.job.warn(`${quote(name)} was not embedded: ${error.message}`);
      return undefined;
    }
  }

  private async textureOf(name: string): Promise<Texture | undefined> {
    if (this.textures.has(name)) return this.textures.get(name);
    const image = await this.load(name);
    const type = image && plainTypeOf(image);
    if (image && !type) this.job.warn(`${quote(name)} was not embedded: save it as PNG or JPEG`);
    this.job.reserve(3 * (image?.length ?? 0), 'embedding the textures');
    const { document } = this.skeleton;
    const texture = type ? document.createTexture().setImage(image).setMimeType(type) : undefined;
    this.textures.set(name, texture);
    return texture;
  }

  private async embedLibrary(name: string, wanted: ReadonlySet<string>): Promise<void> {
    const bytes = await this.load(name);
    const folder = name.slice(0, Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1);
    const maps: [Material, string, string][] = [];
    let material: Material | undefined;
    for (const line of bytes ? decodeLibrary(bytes).split(/[\r\n]+/) : []) {
      const [, word = '', rest = ''] = /^(\w+)\s*(.*)$/.exec(line.trim()) ?? [];
      const keyword = word.toLowerCase();
      if (keyword === 'newmtl') {
        const isNew = wanted.has(rest) && !this.skeleton.materials.has(rest);
        material = isNew ? createPlainMaterial(this.skeleton, rest) : undefined;
        if (material) this.skeleton.materials.set(rest, material);
      } else if (material && /^(map_kd|map_ke|norm)$/.test(keyword)) {
        if (/(^|\s)-[os]\s/.test(rest)) this.skipped.add('texture offsets and scales');
        maps.push([material, keyword, rest.replace(MAP_OPTIONS, '')]);
      } else if (material && /^(map_\w{1,8}|bump|disp|decal|refl)$/.test(keyword)) {
        this.skipped.add(keyword);
      } else if (material) {
        setFactor(material, keyword, rest);
      }
    }
    for (const [owner, keyword, file] of maps) {
      const isRooted = posix.isAbsolute(file) || /^\w+:/.test(file);
      const texture = await this.textureOf(isRooted ? file : folder + file);
      if (texture) setMap(owner, keyword, texture);
    }
  }
}
