import { concatMeshes, type Mesh } from '@meshpipe/core/internal';
import { LabelUnion } from './labels.js';
import { convertPart, planMerge } from './merge-plan.js';
import { separateScenes } from './scenes.js';
import { InputSurvey } from './survey.js';

export interface MergeOptions {
  /** Told when the inputs' units, coordinate systems or assets clash. */
  readonly onWarning?: (message: string) => void;
}

/**
 * The meshes as one, with the attributes of all and the widest precision. No vertices are welded.
 * Labels of one name get one value, and a label whose value is taken gets a new one.
 */
export function mergeMeshes(meshes: readonly Mesh[], options: MergeOptions = {}): Mesh {
  const surveys = meshes.map(() => new InputSurvey());
  const separate = separateScenes(meshes.map(({ metadata }) => metadata));
  const labels = new LabelUnion(separate);
  meshes.forEach((mesh, input) => {
    surveys[input].add(mesh);
    labels.survey(input, mesh);
  });
  const warn = (line: string): void => options.onWarning?.(line);
  const { metadata, conversions } = planMerge(surveys, separate, labels, warn);
  const parts = meshes.flatMap((mesh, input) =>
    mesh.positions.length > 0 ? [convertPart(mesh, conversions[input])] : [],
  );
  return { ...concatMeshes(parts), metadata };
}
