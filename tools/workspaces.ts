import { readFileSync, readdirSync } from 'node:fs';
import { fromRoot } from './paths.js';

export interface Workspace {
  /** From the repository's root. */
  readonly folder: string;
  readonly name: string;
  readonly exports: Readonly<Record<string, string>>;
  readonly bin?: Readonly<Record<string, string>>;
}

export function workspacesIn(layer: 'packages' | 'apps'): Workspace[] {
  return readdirSync(fromRoot(layer), { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => {
      const folder = `${layer}/${name}`;
      const manifest = readFileSync(fromRoot(`${folder}/package.json`), 'utf8');
      return { ...(JSON.parse(manifest) as Omit<Workspace, 'folder'>), folder };
    });
}

/** What follows the package's name in an import: '' or '/stream'. */
export function publicEntriesOf({ exports }: Workspace): string[] {
  return Object.keys(exports)
    .filter((entry) => !entry.startsWith('./internal'))
    .map((entry) => entry.slice(1));
}
