import {
  Growable,
  countWhere,
  createParityLinks,
  numberClasses,
  splitParities,
  uniteWithParity,
  type NumberedClasses,
} from '@meshpipe/core/internal';

/** What one piece knows of the classes of a relation. */
export interface Tally {
  /** The classes that lie wholly in the piece, and how many of them are flagged. */
  readonly inner: number;
  readonly innerFlagged: number;
  /** 1 for each open class that is flagged. */
  readonly openFlags: Float64Array;
  /** Rows of a name of two numbers, an open class and a parity. */
  readonly contacts: Float64Array;
  /** Pairs of open classes, both to be flagged unless they turn out to be one. */
  readonly rivals: Uint32Array;
}

export interface Partition extends NumberedClasses {
  /** 1 for each member that differs from the least of its class. */
  readonly parities: Uint8Array;
  /** 1 for each class that is flagged. */
  readonly flags: Uint8Array;
  readonly contacts: Float64Array;
}

function listContacts(
  members: Uint32Array,
  names: Float64Array,
  classOf: Int32Array,
  parities: Uint8Array,
): Float64Array {
  const contacts = new Float64Array(4 * members.length);
  for (let i = 0; i < members.length; i++) {
    contacts[4 * i] = names[2 * i];
    contacts[4 * i + 1] = names[2 * i + 1];
    contacts[4 * i + 2] = classOf[members[i]];
    contacts[4 * i + 3] = parities[members[i]];
  }
  return contacts;
}

/** Union-find over the vertices, edges or cells of one piece, some of which other pieces have. */
export class Relation {
  private readonly links: Uint32Array;
  private readonly twisted = new Growable(new Uint32Array(4));
  private readonly openMembers = new Growable(new Uint32Array(64));
  private readonly names = new Growable(new Float64Array(64));

  constructor(memberCount: number) {
    this.links = createParityLinks(memberCount);
  }

  /** A contradiction between parities flags the class. */
  unite(a: number, b: number, parity = 0): void {
    if (!uniteWithParity(this.links, a, b, parity)) this.twisted.push(a);
  }

  /** Gives a member the name that other pieces know it by. */
  expose(member: number, name: number, surname = 0): void {
    this.openMembers.push(member);
    this.names.push(name);
    this.names.push(surname);
  }

  /** @param isPresent 0 for each member to leave out. It must be neither united nor exposed. */
  partition(isPresent?: Uint8Array): Partition {
    const { roots, parities } = splitParities(this.links);
    const members = this.openMembers.view();
    const classes = numberClasses(roots, members, isPresent);
    const flags = new Uint8Array(classes.count);
    for (const member of this.twisted.view()) flags[classes.classOf[member]] = 1;
    const contacts = listContacts(members, this.names.view(), classes.classOf, parities);
    const { classOf, count, openCount } = classes;
    return { classOf, count, openCount, parities, flags, contacts };
  }
}

export function tallyOf(
  { count, openCount, flags, contacts }: Partition,
  rivals: Uint32Array = new Uint32Array(0),
): Tally {
  return {
    inner: count - openCount,
    innerFlagged: countWhere(flags.subarray(openCount)),
    openFlags: new Float64Array(flags.subarray(0, openCount)),
    contacts,
    rivals,
  };
}
