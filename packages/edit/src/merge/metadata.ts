import type { Asset, LabelName, Metadata } from '@meshpipe/core';

export type Warn = (message: string) => void;

export function haveEqualData({ data: a }: Asset, { data: b }: Asset): boolean {
  return a && b ? a.length === b.length && a.every((byte, i) => byte === b[i]) : a === b;
}

/** Files may name each other, so none can be renamed. */
function uniteAssets(assets: readonly Asset[], warn: Warn): Asset[] {
  const united: Asset[] = [];
  for (const asset of assets) {
    const namesakes = united.filter(({ kind, name }) => kind === asset.kind && name === asset.name);
    if (namesakes.some((other) => haveEqualData(asset, other))) continue;
    if (namesakes.length === 1) {
      warn(`the inputs have different assets named ${JSON.stringify(asset.name)}; all are kept`);
    }
    united.push(asset);
  }
  return united;
}

function firstStated(values: readonly (string | undefined)[], what: string, warn: Warn) {
  const stated = [...new Set(values)].filter((value) => value !== undefined);
  if (stated.length > 1) {
    const [first, other] = stated.map((value) => JSON.stringify(value));
    warn(`the inputs' ${what} differ, ${first} and ${other}; nothing is converted`);
  }
  return stated.at(0);
}

export function uniteMetadata(all: readonly Metadata[], labels: LabelName[], warn: Warn): Metadata {
  const fields: Metadata = {
    units: firstStated(
      all.map((one) => one.units),
      'units',
      warn,
    ),
    coordinateSystem: firstStated(
      all.map((one) => one.coordinateSystem),
      'coordinate systems',
      warn,
    ),
    comments: [...new Set(all.flatMap((one) => one.comments ?? []))],
    labels,
    seeds: all.flatMap((one) => one.seeds ?? []),
    assets: uniteAssets(
      all.flatMap((one) => one.assets ?? []),
      warn,
    ),
  };
  const entries = Object.entries(fields) as [string, Metadata[keyof Metadata]][];
  return Object.fromEntries(entries.filter(([, value]) => value?.length));
}
