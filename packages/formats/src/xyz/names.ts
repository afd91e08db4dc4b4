// What the names in a header mean.

/** Each pair names the first two coordinates. An earlier pair wins, and the rest are attributes. */
// prettier-ignore
const PLANE_NAMES = [
  ['x', 'y'], ['points0', 'points1'], ['easting', 'northing'], ['eastings', 'northings'],
  ['east', 'north'], ['rechtswert', 'hochwert'], ['longitude', 'latitude'], ['lon', 'lat'],
  ['long', 'lat'], ['lng', 'lat'], ['e', 'n'],
];
// prettier-ignore
const HEIGHT_NAMES = [
  'z', 'points2', 'elevation', 'elev', 'ele', 'altitude', 'alt', 'height', 'höhe', 'hoehe', 'h',
];

/** The columns of an attribute, of which the first three must be there. We write the first spelling. */
// prettier-ignore
export const SPELLINGS: Readonly<Record<string, readonly (readonly string[])[]>> = {
  color: [['red', 'green', 'blue', 'alpha'], ['r', 'g', 'b', 'a'], ['rf', 'gf', 'bf', 'af']],
  normal: [['nx', 'ny', 'nz'], ['normalx', 'normaly', 'normalz'], ['normals0', 'normals1', 'normals2']],
  intensity: [['intensity'], ['scalarintensity'], ['i']],
  classification: [['classification'], ['class'], ['scalarclassification']],
};

/** A name without its case, punctuation, unit and words like "coordinate". */
export function plainName(name: string): string {
  return name
    .toLowerCase()
    .replace(/\s?[([][^()[\]]*[)\]]$|[ _/](m|mm|cm|ft|deg|dd)$/, '')
    .replace(/[^\p{L}\d]/gu, '')
    .replace(/^(?:point|pos|position|coord|utm)?([xyz])(?:pos|coord|coordinate|utm)?$/, '$1');
}

/** The columns of x, y and, if there is one, z. */
export function findAxes(names: readonly string[]): number[] | undefined {
  const plain = names.map(plainName);
  const plane = PLANE_NAMES.find((pair) => pair.every((name) => plain.includes(name)));
  if (!plane) return undefined;
  const height = HEIGHT_NAMES.filter((name) => plain.includes(name)).slice(0, 1);
  // An exact name wins over one like "x [ft]".
  return [...plane, ...height].map((name) =>
    names.includes(name) ? names.indexOf(name) : plain.indexOf(name),
  );
}

/** The field of each column: its own name, or ours for what it means. No two are the same. */
export function fieldNames(names: readonly string[]): string[] {
  const plain = names.map(plainName);
  const fields = names.map((name, column) => name || `column${column + 1}`);
  for (const [attribute, spellings] of Object.entries(SPELLINGS)) {
    const spelling = spellings.find((all) => all.slice(0, 3).every((one) => plain.includes(one)));
    spelling?.forEach((name, k) => {
      const field = spelling.length > 1 ? `${attribute}_${k}` : attribute;
      if (plain.includes(name) && !fields.includes(field)) fields[plain.indexOf(name)] = field;
    });
  }
  const taken = new Set<string>();
  return fields.map((field, column) => {
    let name = field;
    while (taken.has(name)) name += ` (column ${column + 1})`;
    taken.add(name);
    return name;
  });
}
