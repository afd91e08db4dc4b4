/** The name of one value of a label attribute, such as a material or a physical group. */
export interface LabelName {
  readonly attribute: string;
  readonly value: number;
  readonly name: string;
  /** Set where a format numbers the labels of each dimension apart. */
  readonly dimension?: number;
}

/** A point that marks the hole or the region it lies in. */
export interface Seed {
  readonly kind: 'hole' | 'region';
  readonly position: readonly [number, number, number];
  readonly label?: number;
  /** The largest area or volume of a cell in the region. */
  readonly maxSize?: number;
}

/** Something that passes through untouched. Without `data`, `name` is the path of a file. */
export interface Asset {
  readonly kind: string;
  readonly name: string;
  readonly data?: Uint8Array;
}

export interface Metadata {
  readonly units?: string;
  readonly coordinateSystem?: string;
  readonly comments?: readonly string[];
  readonly labels?: readonly LabelName[];
  readonly seeds?: readonly Seed[];
  readonly assets?: readonly Asset[];
}
