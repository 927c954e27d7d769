import { type TermId, TermKind } from '../../rdf/term-id.js';
import { NAMESPACES, OWL, RDF } from '../../rdf/vocabulary.js';
import { BuiltIns, Part } from './built-ins.js';
import type { Triple, Triples } from './triples.js';

/** What the first pass over the triples notes about a term, as bits. */
export const Seen = {
  /** As a predicate, with an individual as its value. */
  WithIndividual: 1,
  /** As a predicate, with a literal as its value. */
  WithLiteral: 2,
  /** As the named class of an individual. */
  AsType: 4,
  /** A literal that is the object of some triple. */
  AsLiteral: 8,
  /** As the subject of a constructor. */
  Constructed: 16,
  /** A node that is only OWL's way to write something down, and no individual. */
  Syntax: 32,
  /** A list cell or a facet node that belongs to the schema. */
  SchemaList: 64,
  /** The IRI of an ontology or a key: an individual only through properties that the schema gives a meaning. */
  Header: 128,
} as const;

export interface List {
  readonly members: readonly TermId[];
  readonly triples: readonly Triple[];
}

const NO_LIST_MEMBERS: List = { members: [], triples: [] };

/** The triples that are written in OWL's own vocabulary, found in one pass and indexed by subject. */
export class SchemaGraph {
  readonly triples: Triples;
  readonly builtIns: BuiltIns;
  /** The bits of `Seen` for each term. */
  readonly seen: Uint8Array;
  /** The schema triples in order, without list cells and without repeats. */
  readonly statements: Triple[] = [];
  /** The nodes that have a constructor, in order. */
  readonly constructed: TermId[] = [];
  /** For each subject, its last triple that is part of an expression, list or axiom node, plus one. */
  private readonly last: Int32Array;
  /** For each such triple, the one before it with the same subject, plus one. */
  private readonly previous: Int32Array;
  private readonly lists = new Map<TermId, List | undefined>();
  /** For each predicate, its statements by their subject and object. */
  private readonly byPredicate = new Map<TermId, Map<number, Triple>>();
  private readonly byType = new Map<TermId, Triple[]>();

  constructor(triples: Triples) {
    this.triples = triples;
    this.builtIns = new BuiltIns(triples.terms);
    this.seen = new Uint8Array(triples.terms.size);
    this.last = new Int32Array(triples.terms.size);
    this.previous = new Int32Array(triples.size);
    this.scan();
  }

  private scan(): void {
    const { triples, builtIns, seen } = this;
    const { terms, size } = triples;
    for (let triple = 0; triple < size; triple++) {
      if (triples.isClaimed(triple)) continue;
      const predicate = triples.predicate(triple);
      const object = triples.object(triple);
      const kind = terms.kind(object);
      if (kind === TermKind.Literal) {
        seen[predicate] |= Seen.WithLiteral;
        seen[object] |= Seen.AsLiteral;
      } else {
        seen[predicate] |= Seen.WithIndividual;
      }
      const part = builtIns.part(predicate);
      if (part < Part.Type) continue;
      if (part === Part.List) this.index(triple);
      else if (part === Part.Type && kind === TermKind.Iri && builtIns.part(object) < Part.Declaration) {
        seen[object] |= Seen.AsType;
      } else if (part !== Part.Identity || kind === TermKind.Literal) this.keep(triple, part);
    }
  }

  private keep(triple: Triple, part: Part): void {
    const { triples, seen } = this;
    const subject = triples.subject(triple);
    const predicate = triples.predicate(triple);
    const object = triples.object(triple);
    let pairs = this.byPredicate.get(predicate);
    if (!pairs) {
      pairs = new Map();
      this.byPredicate.set(predicate, pairs);
    }
    const pair = subject * seen.length + object;
    if (pairs.has(pair)) return;
    pairs.set(pair, triple);
    if (part === Part.Type) {
      const typed = this.byType.get(object);
      if (typed) typed.push(triple);
      else this.byType.set(object, [triple]);
    }
    this.statements.push(triple);
    if (part === Part.Constructor || part === Part.Detail || predicate === OWL.inverseOf) this.index(triple);
    if (part === Part.Constructor && !(seen[subject] & Seen.Constructed)) {
      seen[subject] |= Seen.Constructed;
      this.constructed.push(subject);
    }
  }

  private index(triple: Triple): void {
    const subject = this.triples.subject(triple);
    this.previous[triple] = this.last[subject];
    this.last[subject] = triple + 1;
  }

  /** The statements with these predicates, one predicate after the other. */
  withPredicate(...predicates: TermId[]): Triple[] {
    return predicates.flatMap((predicate) => [...(this.byPredicate.get(predicate)?.values() ?? [])]);
  }

  /** The statements that give a node one of these built-in types, one type after the other. */
  withType(...types: TermId[]): Triple[] {
    return types.flatMap((type) => this.byType.get(type) ?? []);
  }

  isBlank(term: TermId): boolean {
    return this.triples.terms.kind(term) === TermKind.Blank;
  }

  isLiteral(term: TermId): boolean {
    return this.triples.terms.kind(term) === TermKind.Literal;
  }

  /** Whether the term is an IRI or a blank node. */
  isResource(term: TermId): boolean {
    return this.triples.terms.kind(term) === TermKind.Iri || this.isBlank(term);
  }

  isConstructed(term: TermId): boolean {
    return (this.seen[term] & Seen.Constructed) !== 0;
  }

  /** A node's constructors, details, `owl:inverseOf` and list triples, in order; all, or those of one predicate. */
  about(node: TermId, predicate?: TermId): Triple[] {
    const found: Triple[] = [];
    for (let triple = this.last[node] - 1; triple >= 0; triple = this.previous[triple] - 1) {
      if (predicate === undefined || this.triples.predicate(triple) === predicate) found.push(triple);
    }
    return found.reverse();
  }

  objects(node: TermId, predicate: TermId): TermId[] {
    return this.about(node, predicate).map((triple) => this.triples.object(triple));
  }

  /** The list that is a triple's object, or undefined if it forks or does not end. Its cells are no longer data. */
  listAt(triple: Triple): List | undefined {
    const head = this.triples.object(triple);
    if (head === RDF.nil) return NO_LIST_MEMBERS;
    if (!this.lists.has(head)) {
      const read = (cell: TermId, predicate: TermId): Triple[] => {
        this.seen[cell] |= Seen.SchemaList;
        return this.about(cell, predicate);
      };
      this.lists.set(head, readList(this.triples, head, read));
    }
    return this.lists.get(head);
  }

  /** The members of the list that is a triple's object, or none if it is broken. */
  membersAt(triple: Triple): readonly TermId[] {
    return this.listAt(triple)?.members ?? [];
  }
}

/** Follows a list, given a way to find a cell's triples. Undefined if it forks or does not end; a cycle is an error. */
export function readList(
  triples: Triples,
  head: TermId,
  about: (cell: TermId, predicate: TermId) => readonly Triple[],
): List | undefined {
  const members: TermId[] = [];
  const read: Triple[] = [];
  const cells = new Set<TermId>();
  const isSingle = (found: readonly Triple[]): boolean =>
    found.length > 0 && found.every((triple) => triples.object(triple) === triples.object(found[0]));
  for (let cell = head; cell !== RDF.nil; ) {
    cells.add(cell);
    const firsts = about(cell, RDF.first);
    const rests = about(cell, RDF.rest);
    if (!isSingle(firsts) || !isSingle(rests)) return undefined;
    members.push(triples.object(firsts[0]));
    read.push(firsts[0], rests[0]);
    cell = triples.object(rests[0]);
    // No cell can be in RDF's own namespace, so that is a misspelt rdf:nil.
    if (
      cell !== RDF.nil &&
      triples.terms.kind(cell) === TermKind.Iri &&
      triples.terms.value(cell).startsWith(NAMESPACES.rdf)
    )
      break;
    if (cells.has(cell)) {
      throw triples.malformed(
        `the list that starts with ${triples.name(members[0])} is cyclic: its last rdf:rest must be rdf:nil`,
        rests[0],
      );
    }
  }
  return { members, triples: read };
}
