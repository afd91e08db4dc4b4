import type { AttributeSpec, Metadata } from '@meshpipe/core/internal';

/**
 * The names of an attribute's values, as a writer spells them; nothing if it has no names.
 * @param dimension That of the elements to be written.
 */
export function labelTexts(
  { labels = [] }: Metadata,
  { name, size }: AttributeSpec,
  dimension: number,
  escape: (text: string) => string,
): Map<number, string> | undefined {
  const own = labels.filter(
    (label) => label.attribute === name && (label.dimension ?? dimension) === dimension,
  );
  if (size !== 1 || own.length === 0) return undefined;
  return new Map(own.map((label) => [label.value, escape(label.name)]));
}
