import { grown, IntList } from '../../base/int-list.js';
import { appendTo } from '../../base/multimap.js';
import type { Row } from '../../rdf/quad-table.js';
import { type TermId, TermKind } from '../../rdf/term-id.js';
import { OWL, RDF } from '../../rdf/vocabulary.js';
import type { Atom } from '../clauses/clause-set.js';
import type { Program } from '../clauses/compile.js';
import { inverse, type Role } from '../clauses/roles.js';
import { type Individual, type Individuals, literalTarget, type Target } from '../saturation/individuals.js';

/** What was asserted of an individual. Others are named as they were in the input, not by their representatives. */
export type StatedFact =
  | { readonly kind: 'member'; readonly atom: Atom }
  | { readonly kind: 'edge'; readonly role: Role; readonly target: Target }
  | { readonly kind: 'same' | 'different'; readonly other: Individual }
  | { readonly kind: 'group'; readonly group: number };

const END = -1;

/** The asserted facts by individual, from which an individual can be built anew. */
export class StatedFacts {
  private readonly program: Program;
  private readonly individuals: Individuals;
  /** For each individual, a linked list of the rows that mention it. An entry is a row and the next entry. */
  private heads: Int32Array;
  private readonly entries = new IntList();
  private readonly freeEntries = new IntList();
  private readonly ofAxioms = new Map<Individual, StatedFact[]>();

  constructor(program: Program, individuals: Individuals) {
    this.program = program;
    this.individuals = individuals;
    this.heads = new Int32Array(individuals.count).fill(END);
    for (const row of program.ontology.assertions) this.insert(row);
    const state = (name: TermId, fact: StatedFact): void => appendTo(this.ofAxioms, individuals.of(name), fact);
    const { members, links, same, different } = program.facts;
    for (const { individual, atom } of members) state(individual, { kind: 'member', atom });
    for (const { subject, role, object } of links) {
      const isData = program.clauses.roles.isData(role);
      state(subject, { kind: 'edge', role, target: isData ? literalTarget(object) : individuals.of(object) });
      if (!isData) state(object, { kind: 'edge', role: inverse(role), target: individuals.of(subject) });
    }
    for (const names of same) for (const name of names) state(name, { kind: 'same', other: individuals.of(names[0]) });
    for (const [group, names] of different.entries()) for (const name of names) state(name, { kind: 'group', group });
  }

  /** The individual that a row is about, and the other one that it mentions or -1. They are made if need be. */
  subjectOf(row: Row): Individual {
    return this.individuals.of(this.program.ontology.dataset.quads.subject(row));
  }

  objectOf(row: Row): Individual {
    const { quads, terms } = this.program.ontology.dataset;
    const object = quads.object(row);
    return quads.predicate(row) === RDF.type || terms.kind(object) === TermKind.Literal
      ? -1
      : this.individuals.of(object);
  }

  insert(row: Row): void {
    const subject = this.subjectOf(row);
    const object = this.objectOf(row);
    if (this.heads.length < this.individuals.count) this.heads = grown(this.heads, this.individuals.count, END);
    this.link(subject, row);
    if (object >= 0 && object !== subject) this.link(object, row);
  }

  delete(row: Row): void {
    for (const individual of [this.subjectOf(row), this.objectOf(row)])
      if (individual >= 0) this.unlink(individual, row);
  }

  /** Whether anything is said of the individual. */
  exists(individual: Individual): boolean {
    return this.heads[individual] !== END || this.ofAxioms.has(individual);
  }

  of(individual: Individual): StatedFact[] {
    const facts = [...(this.ofAxioms.get(individual) ?? [])];
    const { items } = this.entries;
    for (let entry = this.heads[individual]; entry !== END; entry = items[entry + 1])
      facts.push(this.read(items[entry], individual));
    return facts;
  }

  /** What a row says of one of its individuals. */
  read(row: Row, individual: Individual): StatedFact {
    const { ontology, classAtoms, clauses } = this.program;
    const { quads } = ontology.dataset;
    const predicate = quads.predicate(row);
    if (predicate === RDF.type) return { kind: 'member', atom: classAtoms.get(quads.object(row)) as Atom };
    const subject = this.subjectOf(row);
    const object = this.objectOf(row);
    if (object < 0)
      return { kind: 'edge', role: clauses.roles.ofDataProperty(predicate), target: literalTarget(quads.object(row)) };
    const other = individual === subject ? object : subject;
    if (predicate === OWL.sameAs || predicate === OWL.differentFrom)
      return { kind: predicate === OWL.sameAs ? 'same' : 'different', other };
    const role = clauses.roles.ofObjectProperty(predicate);
    return { kind: 'edge', role: individual === subject ? role : inverse(role), target: other };
  }

  private link(individual: Individual, row: Row): void {
    const entry = this.freeEntries.length > 0 ? this.freeEntries.pop() : this.entries.extend(2);
    this.entries.items[entry] = row;
    this.entries.items[entry + 1] = this.heads[individual];
    this.heads[individual] = entry;
  }

  private unlink(individual: Individual, row: Row): void {
    const { items } = this.entries;
    for (
      let entry = this.heads[individual], previous = END;
      entry !== END;
      previous = entry, entry = items[entry + 1]
    ) {
      if (items[entry] !== row) continue;
      if (previous === END) this.heads[individual] = items[entry + 1];
      else items[previous + 1] = items[entry + 1];
      this.freeEntries.push(entry);
      return;
    }
  }
}
